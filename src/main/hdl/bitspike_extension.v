// One update of one neuron with extension registers: channels, an exponential term and noise. Combinational
// Verilog-2005; needs bitspike_neuron.v with its files, and bitspike_noise.v makes draw_i.
// The parameters and the first ports are those of bitspike_neuron. Channel 0 has the low bits of each bus.
`default_nettype none
module bitspike_extension #(
    parameter integer CHANNELS = 1,  // at least 1; a channel of zeros does nothing
    parameter integer ACC_BITS = 22,
    parameter integer U_BITS = 24,
    parameter integer V_BITS = 24,
    parameter integer DECAY_BITS = 12,
    parameter integer VTH_BITS = 17,
    parameter integer REFRACTORY_BITS = 6,
    parameter integer SIGNED = 1,    // the extension needs signed state
    parameter integer SHIFT = 6,
    parameter integer DECAY_U_OFFSET = 1,
    parameter integer ROUNDING = 0,
    parameter integer LEAK = 0,
    parameter integer ACC_OVERFLOW = 0,
    parameter integer U_OVERFLOW = 0,
    parameter integer DRIVE_OVERFLOW = 0,
    parameter integer V_OVERFLOW = 3,
    parameter integer THRESHOLD_RULE = 0,
    parameter integer CURRENT_TIMING = 0,
    // Derived; leave these alone.
    parameter integer ACC_WIDTH = ACC_OVERFLOW == 4 ? 64 : ACC_BITS + (ACC_OVERFLOW == 1 ? 1 : 0),
    parameter integer U_WIDTH = U_BITS + (U_OVERFLOW == 1 ? 1 : 0),
    parameter integer V_WIDTH = V_BITS + (V_OVERFLOW == 1 ? 1 : 0)
) (
    input  wire [DECAY_BITS-DECAY_U_OFFSET:0] decay_u_i,
    input  wire [DECAY_BITS:0]                decay_v_i,
    input  wire [VTH_BITS-1:0]                vth_mant_i,
    input  wire [12:0]                        bias_mant_i,
    input  wire [2:0]                         bias_exp_i,
    input  wire [REFRACTORY_BITS:0]           refractory_delay_i,
    input  wire [1:0]                         reset_i,
    input  wire [V_WIDTH-1:0]                 v_reset_i, v_min_i, v_max_i, v_i,
    input  wire [U_WIDTH-1:0]                 u_i,
    input  wire [REFRACTORY_BITS-1:0]         ref_i,
    input  wire [ACC_WIDTH-1:0]               acc_i,
    input  wire [31:0]                        exp_v_i,
    input  wire [30:0]                        exp_slope_i, noise_gain_i,
    input  wire [10:0]                        draw_i,
    input  wire [CHANNELS*2-1:0]              kind_i,   // 0 current, 1 conductance, 2 threshold, 3 jump
    input  wire [CHANNELS*25-1:0]             decay_i,
    input  wire [CHANNELS*32-1:0]             jump_i, e_rev_i, coupling_i, state_i,
    input  wire [CHANNELS*6-1:0]              fraction_bits_i,
    input  wire [CHANNELS*5-1:0]              input_shift_i,
    input  wire [CHANNELS*ACC_WIDTH-1:0]      input_i,  // each channel's accumulator, after its fit
    output wire [U_WIDTH-1:0]                 u_o,
    output wire [V_WIDTH-1:0]                 v_o,
    output wire [REFRACTORY_BITS-1:0]         ref_o,
    output wire                               spike_o,
    output wire [CHANNELS*32-1:0]             state_o
);
  localparam integer W = 66;  // holds every product and sum exactly
  localparam [1:0] CURRENT = 2'd0, CONDUCTANCE = 2'd1, THRESHOLD = 2'd2, JUMP = 2'd3;
  localparam signed [W-1:0] ZERO = 0, ONE = 1, MOST = 2147483647;

  function signed [W-1:0] wide(input [31:0] word);
    wide = {{(W - 32) {word[31]}}, word};
  endfunction

  function signed [W-1:0] wide_acc(input [ACC_WIDTH-1:0] word);
    wide_acc = {{(W - ACC_WIDTH) {word[ACC_WIDTH-1]}}, word};
  endfunction

  function signed [W-1:0] wide_v(input [V_WIDTH-1:0] word);
    wide_v = {{(W - V_WIDTH) {word[V_WIDTH-1]}}, word};
  endfunction

  function [31:0] saturate(input signed [W-1:0] value);
    saturate = value > MOST ? MOST[31:0] : value < -MOST ? -MOST[31:0] : value[31:0];
  endfunction

  // value / 2^bits, with halves rounded up
  function signed [W-1:0] nearest(input signed [W-1:0] value, input [5:0] bits);
    nearest = (value + ((ONE <<< bits) >>> 1)) >>> bits;
  endfunction

  // 2^(slope * above / 2^32), or 0 below one count. A cubic gives the power of the fraction.
  function signed [W-1:0] exponential(input [31:0] above, input [30:0] slope);
    reg signed [W-1:0] power, fraction, mantissa;
    begin
      power = nearest(wide(above) * wide({1'b0, slope}), 6'd16);
      fraction = wide({16'd0, power[15:0]});
      mantissa = (wide(32'd5128) * fraction) >>> 16;
      mantissa = ((mantissa + wide(32'd14832)) * fraction) >>> 16;
      mantissa = ((mantissa + wide(32'd45576)) * fraction) >>> 16;
      exponential = slope == 31'd0 || power < ZERO ? ZERO
                  : (power >>> 16) > wide(32'd30) ? MOST
                  : ((mantissa + wide(32'd65536)) <<< power[20:16]) >>> 16;
    end
  endfunction

  reg [CHANNELS*32-1:0] advanced;
  reg [CHANNELS*32-1:0] charged;
  reg signed [W-1:0] moved, extra, raise, state, pull, product, kept;
  reg [5:0] fraction_bits;
  integer k;

  always @* begin
    // Each channel takes its input, and jump channels move the voltage.
    moved = wide_v(v_i);
    for (k = 0; k < CHANNELS; k = k + 1) begin
      charged[32*k+:32] = saturate(wide(state_i[32*k+:32])
          + (wide(saturate(wide_acc(input_i[ACC_WIDTH*k+:ACC_WIDTH]))) <<< input_shift_i[5*k+:5]));
      if (kind_i[2*k+:2] == JUMP)
        moved = wide(saturate(moved + nearest(wide(charged[32*k+:32]), fraction_bits_i[6*k+:6])));
    end

    extra = exponential(saturate(moved - wide(exp_v_i)), exp_slope_i)
          + nearest(wide({1'b0, noise_gain_i}) * wide({{21{draw_i[10]}}, draw_i}), 6'd12);
    raise = ZERO;
    for (k = 0; k < CHANNELS; k = k + 1) begin
      fraction_bits = fraction_bits_i[6*k+:6];
      state = wide(charged[32*k+:32]);
      pull = wide(saturate(wide(e_rev_i[32*k+:32]) - moved));
      product = state * wide({7'd0, 25'h1000000 - decay_i[25*k+:25]});
      kept = (product >>> 24) + (product < ZERO && product[23:0] != 24'd0 ? ONE : ZERO);
      advanced[32*k+:32] = saturate(kept + nearest(-(wide(coupling_i[32*k+:32]) * pull), 6'd24));
      case (kind_i[2*k+:2])
        CURRENT: extra = extra + nearest(state, fraction_bits);
        CONDUCTANCE: extra = extra + wide(saturate(nearest(state * pull, fraction_bits)));
        THRESHOLD: if (!advanced[32*k+31]) raise = raise + nearest(wide(advanced[32*k+:32]), fraction_bits);
        default: advanced[32*k+:32] = 32'd0;
      endcase
    end
  end

  // The step of bitspike_neuron, from the moved voltage, with extra in its sum and raise on its threshold
  bitspike_step #(
      .U_BITS(U_BITS), .V_BITS(V_BITS), .DECAY_BITS(DECAY_BITS), .VTH_BITS(VTH_BITS),
      .REFRACTORY_BITS(REFRACTORY_BITS), .SIGNED(SIGNED), .SHIFT(SHIFT), .DECAY_U_OFFSET(DECAY_U_OFFSET),
      .ROUNDING(ROUNDING), .LEAK(LEAK), .ACC_OVERFLOW(ACC_OVERFLOW), .U_OVERFLOW(U_OVERFLOW),
      .DRIVE_OVERFLOW(DRIVE_OVERFLOW), .V_OVERFLOW(V_OVERFLOW), .THRESHOLD_RULE(THRESHOLD_RULE),
      .CURRENT_TIMING(CURRENT_TIMING), .ACC_WIDTH(ACC_WIDTH), .U_WIDTH(U_WIDTH), .V_WIDTH(V_WIDTH),
      .LEAKING_WIDTH(33), .TERM_WIDTH(W)
  ) step (
      .decay_u_i(decay_u_i), .decay_v_i(decay_v_i), .vth_mant_i(vth_mant_i), .bias_mant_i(bias_mant_i),
      .bias_exp_i(bias_exp_i), .refractory_delay_i(refractory_delay_i), .reset_i(reset_i), .v_reset_i(v_reset_i),
      .v_min_i(v_min_i), .v_max_i(v_max_i), .u_i(u_i), .v_i(v_i), .ref_i(ref_i), .acc_i(acc_i), .u_o(u_o), .v_o(v_o),
      .ref_o(ref_o), .spike_o(spike_o),
      .leaking_i(moved[32:0]), .extra_i(extra), .raise_i(raise)
  );

  // A spike adds each channel's jump; a threshold channel starts again from it.
  genvar c;
  generate
    for (c = 0; c < CHANNELS; c = c + 1) begin : g_fire
      wire [31:0] from = kind_i[2*c+:2] == THRESHOLD ? 32'd0 : advanced[32*c+:32];
      assign state_o[32*c+:32] = spike_o ? saturate(wide(from) + wide(jump_i[32*c+:32])) : advanced[32*c+:32];
    end
  endgenerate
endmodule
`default_nettype wire
