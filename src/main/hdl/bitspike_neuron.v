// One update of one integer neuron, combinational. Verilog-2005; needs bitspike_fit.v and bitspike_decay.v.
// The defaults are the arithmetic "loihi". State ports are two's complement unless SIGNED is 0.
`default_nettype none
module bitspike_neuron #(
    parameter integer ACC_BITS = 22,
    parameter integer U_BITS = 24,
    parameter integer V_BITS = 24,
    parameter integer DECAY_BITS = 12,
    parameter integer VTH_BITS = 17,
    parameter integer REFRACTORY_BITS = 6,
    parameter integer SIGNED = 1,
    parameter integer SHIFT = 6,
    parameter integer DECAY_U_OFFSET = 1,
    parameter integer ROUNDING = 0,        // 0 toward_zero, 1 floor, 2 ceil, 3 away_from_zero, 4 nearest
    parameter integer LEAK = 0,            // 0 multiply, 1 linear
    parameter integer ACC_OVERFLOW = 0,    // 0 wrap, 1 wrap_upper, 2 saturate, 3 saturate_symmetric, 4 none
    parameter integer U_OVERFLOW = 0,
    parameter integer DRIVE_OVERFLOW = 0,
    parameter integer V_OVERFLOW = 3,
    parameter integer THRESHOLD_RULE = 0,  // 0 gt, 1 ge
    parameter integer CURRENT_TIMING = 0,  // 0 new, 1 old
    // Derived; leave these alone. A wrap_upper word needs one more bit, and an acc that is never fitted has 64.
    parameter integer ACC_WIDTH = ACC_OVERFLOW == 4 ? 64 : ACC_BITS + (SIGNED != 0 && ACC_OVERFLOW == 1 ? 1 : 0),
    parameter integer U_WIDTH = U_BITS + (SIGNED != 0 && U_OVERFLOW == 1 ? 1 : 0),
    parameter integer V_WIDTH = V_BITS + (SIGNED != 0 && V_OVERFLOW == 1 ? 1 : 0)
) (
    input  wire [DECAY_BITS-DECAY_U_OFFSET:0] decay_u_i,
    input  wire [DECAY_BITS:0]                decay_v_i,
    input  wire [VTH_BITS-1:0]                vth_mant_i,
    input  wire [12:0]                        bias_mant_i,  // always signed
    input  wire [2:0]                         bias_exp_i,
    input  wire [REFRACTORY_BITS:0]           refractory_delay_i,
    input  wire [1:0]                         reset_i,      // the mode: 0 value, 1 subtract, 2 none
    input  wire [V_WIDTH-1:0]                 v_reset_i,
    input  wire [V_WIDTH-1:0]                 v_min_i,
    input  wire [V_WIDTH-1:0]                 v_max_i,
    input  wire [U_WIDTH-1:0]                 u_i,
    input  wire [V_WIDTH-1:0]                 v_i,
    input  wire [REFRACTORY_BITS-1:0]         ref_i,
    input  wire [ACC_WIDTH-1:0]               acc_i,        // after its fit; always signed if it has none
    output wire [U_WIDTH-1:0]                 u_o,
    output wire [V_WIDTH-1:0]                 v_o,
    output wire [REFRACTORY_BITS-1:0]         ref_o,
    output wire                               spike_o
);
  bitspike_step #(
      .U_BITS(U_BITS), .V_BITS(V_BITS), .DECAY_BITS(DECAY_BITS), .VTH_BITS(VTH_BITS),
      .REFRACTORY_BITS(REFRACTORY_BITS), .SIGNED(SIGNED), .SHIFT(SHIFT), .DECAY_U_OFFSET(DECAY_U_OFFSET),
      .ROUNDING(ROUNDING), .LEAK(LEAK), .ACC_OVERFLOW(ACC_OVERFLOW), .U_OVERFLOW(U_OVERFLOW),
      .DRIVE_OVERFLOW(DRIVE_OVERFLOW), .V_OVERFLOW(V_OVERFLOW), .THRESHOLD_RULE(THRESHOLD_RULE),
      .CURRENT_TIMING(CURRENT_TIMING), .ACC_WIDTH(ACC_WIDTH), .U_WIDTH(U_WIDTH), .V_WIDTH(V_WIDTH),
      .LEAKING_WIDTH(V_WIDTH + 1), .TERM_WIDTH(1)
  ) step (
      .decay_u_i(decay_u_i), .decay_v_i(decay_v_i), .vth_mant_i(vth_mant_i), .bias_mant_i(bias_mant_i),
      .bias_exp_i(bias_exp_i), .refractory_delay_i(refractory_delay_i), .reset_i(reset_i), .v_reset_i(v_reset_i),
      .v_min_i(v_min_i), .v_max_i(v_max_i), .u_i(u_i), .v_i(v_i), .ref_i(ref_i), .acc_i(acc_i), .u_o(u_o), .v_o(v_o),
      .ref_o(ref_o), .spike_o(spike_o),
      .leaking_i({SIGNED != 0 && v_i[V_WIDTH-1], v_i}), .extra_i(1'b0), .raise_i(1'b0)
  );
endmodule

// The update itself, with the three inputs through which bitspike_extension adds to it. It shares this file, so that
// the plain neuron is whole in one place.
// verilator lint_off DECLFILENAME
module bitspike_step #(
    parameter integer
      U_BITS = 24, V_BITS = 24, DECAY_BITS = 12, VTH_BITS = 17, REFRACTORY_BITS = 6, SIGNED = 1, SHIFT = 6,
      DECAY_U_OFFSET = 1, ROUNDING = 0, LEAK = 0, ACC_OVERFLOW = 0, U_OVERFLOW = 0, DRIVE_OVERFLOW = 0,
      V_OVERFLOW = 3, THRESHOLD_RULE = 0, CURRENT_TIMING = 0, ACC_WIDTH = 22, U_WIDTH = 24, V_WIDTH = 24,
      LEAKING_WIDTH = 25, TERM_WIDTH = 1
) (
    input  wire [DECAY_BITS-DECAY_U_OFFSET:0] decay_u_i,
    input  wire [DECAY_BITS:0]                decay_v_i,
    input  wire [VTH_BITS-1:0]                vth_mant_i,
    input  wire [12:0]                        bias_mant_i,
    input  wire [2:0]                         bias_exp_i,
    input  wire [REFRACTORY_BITS:0]           refractory_delay_i,
    input  wire [1:0]                         reset_i,
    input  wire [V_WIDTH-1:0]                 v_reset_i,
    input  wire [V_WIDTH-1:0]                 v_min_i,
    input  wire [V_WIDTH-1:0]                 v_max_i,
    input  wire [U_WIDTH-1:0]                 u_i,
    input  wire [V_WIDTH-1:0]                 v_i,
    input  wire [REFRACTORY_BITS-1:0]         ref_i,
    input  wire [ACC_WIDTH-1:0]               acc_i,
    input  wire [LEAKING_WIDTH-1:0]           leaking_i,  // the voltage that leaks; these three are signed
    input  wire [TERM_WIDTH-1:0]              extra_i,    // joins the voltage's sum
    input  wire [TERM_WIDTH-1:0]              raise_i,    // joins the threshold
    output wire [U_WIDTH-1:0]                 u_o,
    output wire [V_WIDTH-1:0]                 v_o,
    output wire [REFRACTORY_BITS-1:0]         ref_o,
    output wire                               spike_o
);
  localparam integer NONE = 4, MULTIPLY = 0, GT = 0, NEW = 0;
  localparam [1:0] RESET_VALUE = 2'd0, RESET_SUBTRACT = 2'd1;
  localparam [REFRACTORY_BITS-1:0] NO_STEPS = 0, ONE_STEP = 1;
  localparam [DECAY_BITS:0] OFFSET = DECAY_U_OFFSET != 0 ? 1 : 0;

  function integer larger(input integer a, input integer b);
    larger = a > b ? a : b;
  endfunction

  // Every sum is exact in W signed bits. The shifted bias has 20.
  localparam integer W = larger(larger(larger(ACC_WIDTH, 20), larger(U_WIDTH, V_WIDTH)), larger(VTH_BITS + SHIFT,
                                larger(LEAKING_WIDTH, TERM_WIDTH))) + 3;

  function signed [W-1:0] widen_u(input [U_WIDTH:0] value);
    widen_u = {{(W - U_WIDTH - 1) {value[U_WIDTH]}}, value};
  endfunction

  function signed [W-1:0] widen_v(input [V_WIDTH-1:0] value);
    widen_v = {{(W - V_WIDTH) {SIGNED != 0 && value[V_WIDTH-1]}}, value};
  endfunction

  // u' = fit(decay(u, decay_u + offset) + acc)
  wire [U_WIDTH:0] u = {SIGNED != 0 && u_i[U_WIDTH-1], u_i};
  wire [DECAY_BITS+1:0] decay_u = {{(DECAY_U_OFFSET + 1) {1'b0}}, decay_u_i};
  wire [U_WIDTH:0] u_kept;
  bitspike_decay #(.WIDTH(U_WIDTH + 1), .DECAY_BITS(DECAY_BITS), .ROUNDING(ROUNDING), .LEAK(MULTIPLY))
      i_decay_u (.state_i(u), .decay_i(decay_u[DECAY_BITS:0] + OFFSET), .state_o(u_kept));

  wire signed [W-1:0] acc = {{(W - ACC_WIDTH) {(SIGNED != 0 || ACC_OVERFLOW == NONE) && acc_i[ACC_WIDTH-1]}}, acc_i};
  wire signed [W-1:0] u_next;
  bitspike_fit #(.WIDTH(W), .BITS(U_BITS), .SIGNED(SIGNED), .OVERFLOW(U_OVERFLOW))
      i_fit_u (.sum_i(widen_u(u_kept) + acc), .value_o(u_next));

  // drive = fit(u' + bias)
  wire signed [W-1:0] bias = {{(W - 13) {bias_mant_i[12]}}, bias_mant_i} << bias_exp_i;
  wire signed [W-1:0] current = CURRENT_TIMING == NEW ? u_next : widen_u(u);
  wire signed [W-1:0] drive;
  bitspike_fit #(.WIDTH(W), .BITS(U_BITS), .SIGNED(SIGNED), .OVERFLOW(DRIVE_OVERFLOW))
      i_fit_drive (.sum_i(current + bias), .value_o(drive));

  // x = clamp(fit(decay(v, decay_v) + drive + extra), v_min, v_max)
  wire [LEAKING_WIDTH-1:0] v_kept;
  bitspike_decay #(.WIDTH(LEAKING_WIDTH), .DECAY_BITS(DECAY_BITS), .ROUNDING(ROUNDING), .LEAK(LEAK))
      i_decay_v (.state_i(leaking_i), .decay_i(decay_v_i), .state_o(v_kept));

  wire signed [W-1:0] kept = {{(W - LEAKING_WIDTH) {v_kept[LEAKING_WIDTH-1]}}, v_kept};
  wire signed [W-1:0] extra = {{(W - TERM_WIDTH) {extra_i[TERM_WIDTH-1]}}, extra_i};
  wire signed [W-1:0] fitted;
  bitspike_fit #(.WIDTH(W), .BITS(V_BITS), .SIGNED(SIGNED), .OVERFLOW(V_OVERFLOW))
      i_fit_v (.sum_i(kept + drive + extra), .value_o(fitted));

  wire signed [W-1:0] v_min = widen_v(v_min_i);
  wire signed [W-1:0] v_max = widen_v(v_max_i);
  wire signed [W-1:0] x = fitted < v_min ? v_min : fitted > v_max ? v_max : fitted;

  // The threshold, the reset and the refractory counter
  wire signed [W-1:0] threshold = {{(W - VTH_BITS) {1'b0}}, vth_mant_i} << SHIFT;
  wire signed [W-1:0] raise = {{(W - TERM_WIDTH) {raise_i[TERM_WIDTH-1]}}, raise_i};
  wire held = ref_i != NO_STEPS;
  wire crosses = THRESHOLD_RULE == GT ? x > threshold + raise : x >= threshold + raise;

  assign spike_o = crosses && !held;
  assign u_o = u_next[U_WIDTH-1:0];
  assign v_o = (held || spike_o) && reset_i == RESET_VALUE ? v_reset_i
             : held ? v_i
             : spike_o && reset_i == RESET_SUBTRACT ? x[V_WIDTH-1:0] - threshold[V_WIDTH-1:0]
             : x[V_WIDTH-1:0];
  assign ref_o = spike_o ? refractory_delay_i[REFRACTORY_BITS-1:0] - ONE_STEP : held ? ref_i - ONE_STEP : NO_STEPS;

  wire unused = ^{decay_u[DECAY_BITS+1], refractory_delay_i[REFRACTORY_BITS]};
endmodule
`default_nettype wire
