// Put your design here, in place of the reference. A new export keeps this file once you have edited it.
//
// The bench offers a row with valid_i, and holds it until a rising edge at which ready_o is high. It takes an
// answer at each rising edge with valid_o high, in the order of the rows. So:
//   combinational:        ready_o is 1;    valid_o is valid_i
//   pipelined, N stages:  ready_o is 1;    valid_o is valid_i delayed by N cycles
//   one row at a time:    ready_o is done; valid_o is done   (the row stays on the inputs until then)
`include "parameters.vh"
module adapter (
    input  wire clk_i,
    input  wire rst_ni,
    input  wire valid_i,
    output wire ready_o,
    output wire valid_o,

    input  wire [`BS_DECAY_U_WIDTH-1:0] decay_u_i,
    input  wire [`BS_DECAY_V_WIDTH-1:0] decay_v_i,
    input  wire [`BS_VTH_MANT_WIDTH-1:0] vth_mant_i,
    input  wire [`BS_BIAS_MANT_WIDTH-1:0] bias_mant_i,
    input  wire [`BS_BIAS_EXP_WIDTH-1:0] bias_exp_i,
    input  wire [`BS_REFRACTORY_DELAY_WIDTH-1:0] refractory_delay_i,
    input  wire [`BS_RESET_WIDTH-1:0] reset_i,
    input  wire [`BS_V_RESET_WIDTH-1:0] v_reset_i,
    input  wire [`BS_V_MIN_WIDTH-1:0] v_min_i,
    input  wire [`BS_V_MAX_WIDTH-1:0] v_max_i,
    input  wire [`BS_U_WIDTH-1:0] u_i,
    input  wire [`BS_V_WIDTH-1:0] v_i,
    input  wire [`BS_REF_WIDTH-1:0] ref_i,
    input  wire [`BS_ACC_WIDTH-1:0] acc_i,
    output wire [`BS_U_WIDTH-1:0] u_o,
    output wire [`BS_V_WIDTH-1:0] v_o,
    output wire [`BS_REF_WIDTH-1:0] ref_o,
    output wire spike_o
);
  assign ready_o = 1'b1;
  assign valid_o = valid_i;

  bitspike_neuron #(`BS_PARAMETERS) neuron (
      .decay_u_i(decay_u_i), .decay_v_i(decay_v_i), .vth_mant_i(vth_mant_i), .bias_mant_i(bias_mant_i),
      .bias_exp_i(bias_exp_i), .refractory_delay_i(refractory_delay_i), .reset_i(reset_i), .v_reset_i(v_reset_i),
      .v_min_i(v_min_i), .v_max_i(v_max_i), .u_i(u_i), .v_i(v_i),
      .ref_i(ref_i), .acc_i(acc_i),
      .u_o(u_o), .v_o(v_o), .ref_o(ref_o), .spike_o(spike_o)
  );
endmodule
