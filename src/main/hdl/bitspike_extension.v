// One update of one neuron with extension registers: channels, an exponential term and noise. Combinational
// Verilog-2005; needs bitspike_fit.v and bitspike_decay.v, and bitspike_noise.v makes draw_i.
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
  localparam integer MULTIPLY = 0, GT = 0, NEW = 0;
  localparam [1:0] CURRENT = 2'd0, CONDUCTANCE = 2'd1, THRESHOLD = 2'd2, JUMP = 2'd3;
  localparam [1:0] RESET_VALUE = 2'd0, RESET_SUBTRACT = 2'd1;
  localparam [REFRACTORY_BITS-1:0] NO_STEPS = 0, ONE_STEP = 1;
  localparam [DECAY_BITS:0] OFFSET = DECAY_U_OFFSET != 0 ? 1 : 0;
  localparam signed [W-1:0] ZERO = 0, ONE = 1, MOST = 2147483647;

  function signed [W-1:0] wide(input [31:0] word);
    wide = {{(W - 32) {word[31]}}, word};
  endfunction

  function signed [W-1:0] wide_acc(input [ACC_WIDTH-1:0] word);
    wide_acc = {{(W - ACC_WIDTH) {word[ACC_WIDTH-1]}}, word};
  endfunction

  function signed [W-1:0] wide_u(input [U_WIDTH-1:0] word);
    wide_u = {{(W - U_WIDTH) {word[U_WIDTH-1]}}, word};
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
  wire [DECAY_BITS+1:0] decay_u = {{(DECAY_U_OFFSET + 1) {1'b0}}, decay_u_i};
  wire [U_WIDTH-1:0] u_kept;
  wire [32:0] v_kept;
  wire signed [W-1:0] u_next, drive, fitted;
  wire signed [W-1:0] bias = {{(W - 13) {bias_mant_i[12]}}, bias_mant_i} << bias_exp_i;

  bitspike_decay #(.WIDTH(U_WIDTH), .DECAY_BITS(DECAY_BITS), .ROUNDING(ROUNDING), .LEAK(MULTIPLY))
      i_decay_u (.state_i(u_i), .decay_i(decay_u[DECAY_BITS:0] + OFFSET), .state_o(u_kept));
  bitspike_fit #(.WIDTH(W), .BITS(U_BITS), .SIGNED(SIGNED), .OVERFLOW(U_OVERFLOW))
      i_fit_u (.sum_i(wide_u(u_kept) + wide_acc(acc_i)), .value_o(u_next));
  bitspike_fit #(.WIDTH(W), .BITS(U_BITS), .SIGNED(SIGNED), .OVERFLOW(DRIVE_OVERFLOW))
      i_fit_drive (.sum_i((CURRENT_TIMING == NEW ? u_next : wide_u(u_i)) + bias), .value_o(drive));
  bitspike_decay #(.WIDTH(33), .DECAY_BITS(DECAY_BITS), .ROUNDING(ROUNDING), .LEAK(LEAK))
      i_decay_v (.state_i(moved[32:0]), .decay_i(decay_v_i), .state_o(v_kept));
  bitspike_fit #(.WIDTH(W), .BITS(V_BITS), .SIGNED(SIGNED), .OVERFLOW(V_OVERFLOW))
      i_fit_v (.sum_i({{(W - 33) {v_kept[32]}}, v_kept} + drive + extra), .value_o(fitted));

  wire signed [W-1:0] v_min = wide_v(v_min_i);
  wire signed [W-1:0] v_max = wide_v(v_max_i);
  wire signed [W-1:0] x = fitted < v_min ? v_min : fitted > v_max ? v_max : fitted;
  wire signed [W-1:0] threshold = {{(W - VTH_BITS) {1'b0}}, vth_mant_i} << SHIFT;
  wire held = ref_i != NO_STEPS;

  assign spike_o = !held && (THRESHOLD_RULE == GT ? x > threshold + raise : x >= threshold + raise);
  assign u_o = u_next[U_WIDTH-1:0];
  assign v_o = (held || spike_o) && reset_i == RESET_VALUE ? v_reset_i
             : held ? v_i
             : spike_o && reset_i == RESET_SUBTRACT ? x[V_WIDTH-1:0] - threshold[V_WIDTH-1:0]
             : x[V_WIDTH-1:0];
  assign ref_o = spike_o ? refractory_delay_i[REFRACTORY_BITS-1:0] - ONE_STEP : held ? ref_i - ONE_STEP : NO_STEPS;

  // A spike adds each channel's jump; a threshold channel starts again from it.
  genvar c;
  generate
    for (c = 0; c < CHANNELS; c = c + 1) begin : g_fire
      wire [31:0] from = kind_i[2*c+:2] == THRESHOLD ? 32'd0 : advanced[32*c+:32];
      assign state_o[32*c+:32] = spike_o ? saturate(wide(from) + wide(jump_i[32*c+:32])) : advanced[32*c+:32];
    end
  endgenerate

  wire unused = ^{decay_u[DECAY_BITS+1], refractory_delay_i[REFRACTORY_BITS]};
endmodule
`default_nettype wire
