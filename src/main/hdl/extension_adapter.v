// Put your design here, in place of the reference. A new export keeps this file once you have edited it.
//
// The bench offers a row with valid_i, and holds it until a rising edge at which ready_o is high. It takes an
// answer at each rising edge with valid_o high, in the order of the rows. Channel 0 has the low bits of each bus.
`include "parameters.vh"
module adapter (
    input  wire clk_i,
    input  wire rst_ni,
    input  wire valid_i,
    output wire ready_o,
    output wire valid_o,

    input  wire [`BS_DECAY_U_WIDTH-1:0]          decay_u_i,
    input  wire [`BS_DECAY_V_WIDTH-1:0]          decay_v_i,
    input  wire [`BS_VTH_MANT_WIDTH-1:0]         vth_mant_i,
    input  wire [`BS_BIAS_MANT_WIDTH-1:0]        bias_mant_i,
    input  wire [`BS_BIAS_EXP_WIDTH-1:0]         bias_exp_i,
    input  wire [`BS_REFRACTORY_DELAY_WIDTH-1:0] refractory_delay_i,
    input  wire [`BS_RESET_WIDTH-1:0]            reset_i,
    input  wire [`BS_V_WIDTH-1:0]                v_reset_i, v_min_i, v_max_i, v_i,
    input  wire [`BS_U_WIDTH-1:0]                u_i,
    input  wire [`BS_REF_WIDTH-1:0]              ref_i,
    input  wire [`BS_ACC_WIDTH-1:0]              acc_i,
    input  wire [30:0]                           exp_slope_i, noise_gain_i,
    input  wire [31:0]                           exp_v_i, noise_key0_i, noise_key1_i, noise_neuron_i, noise_step_i,
    input  wire [`BS_CHANNELS*2-1:0]             kind_i,
    input  wire [`BS_CHANNELS*25-1:0]            decay_i,
    input  wire [`BS_CHANNELS*32-1:0]            jump_i, e_rev_i, coupling_i, state_i,
    input  wire [`BS_CHANNELS*6-1:0]             fraction_bits_i,
    input  wire [`BS_CHANNELS*5-1:0]             input_shift_i,
    input  wire [`BS_CHANNELS*`BS_ACC_WIDTH-1:0] input_i,
    output wire [`BS_U_WIDTH-1:0]                u_o,
    output wire [`BS_V_WIDTH-1:0]                v_o,
    output wire [`BS_REF_WIDTH-1:0]              ref_o,
    output wire                                  spike_o,
    output wire [`BS_CHANNELS*32-1:0]            state_o
);
  assign ready_o = 1'b1;
  assign valid_o = valid_i;

  wire [10:0] draw;
  bitspike_noise noise (
      .key0_i(noise_key0_i), .key1_i(noise_key1_i), .neuron_i(noise_neuron_i), .step_i(noise_step_i), .draw_o(draw)
  );

  bitspike_extension #(`BS_PARAMETERS) neuron (
      .decay_u_i(decay_u_i), .decay_v_i(decay_v_i), .vth_mant_i(vth_mant_i),
      .bias_mant_i(bias_mant_i), .bias_exp_i(bias_exp_i), .refractory_delay_i(refractory_delay_i),
      .reset_i(reset_i), .v_reset_i(v_reset_i), .v_min_i(v_min_i), .v_max_i(v_max_i),
      .u_i(u_i), .v_i(v_i), .ref_i(ref_i), .acc_i(acc_i),
      .exp_v_i(exp_v_i), .exp_slope_i(exp_slope_i), .noise_gain_i(noise_gain_i), .draw_i(draw),
      .kind_i(kind_i), .decay_i(decay_i), .jump_i(jump_i), .e_rev_i(e_rev_i), .coupling_i(coupling_i),
      .fraction_bits_i(fraction_bits_i), .input_shift_i(input_shift_i), .state_i(state_i), .input_i(input_i),
      .u_o(u_o), .v_o(v_o), .ref_o(ref_o), .spike_o(spike_o), .state_o(state_o)
  );
endmodule
