// One step of decay: round(state * (2^DECAY_BITS - decay) / 2^DECAY_BITS), or decay counts toward zero.
`default_nettype none
module bitspike_decay #(
    parameter integer WIDTH = 25,
    parameter integer DECAY_BITS = 12,
    parameter integer ROUNDING = 0,  // 0 toward_zero, 1 floor, 2 ceil, 3 away_from_zero, 4 nearest
    parameter integer LEAK = 0       // 0 multiply, 1 linear
) (
    input  wire signed [WIDTH-1:0]    state_i,
    input  wire        [DECAY_BITS:0] decay_i,  // 0 ... 2^DECAY_BITS
    output wire signed [WIDTH-1:0]    state_o
);
  localparam integer TOWARD_ZERO = 0, CEIL = 2, AWAY_FROM_ZERO = 3, NEAREST = 4;
  localparam integer MULTIPLY = 0;
  localparam integer P = WIDTH + DECAY_BITS + 1;
  localparam [DECAY_BITS:0] UNITY = {1'b1, {DECAY_BITS{1'b0}}};

  wire negative = state_i[WIDTH-1];
  wire signed [P-1:0] state = {{(DECAY_BITS + 1) {negative}}, state_i};

  generate
    if (LEAK == MULTIPLY) begin : g_multiply
      wire signed [P-1:0] keep = {{WIDTH{1'b0}}, UNITY - decay_i};
      wire signed [P-1:0] product = state * keep;
      wire inexact = |product[DECAY_BITS-1:0];
      // Dropping the fraction gives the floor; the other roundings add one to it.
      wire up = ROUNDING == TOWARD_ZERO ? inexact && negative
              : ROUNDING == CEIL ? inexact
              : ROUNDING == AWAY_FROM_ZERO ? inexact && !negative
              : ROUNDING == NEAREST && product[DECAY_BITS-1];
      assign state_o = product[DECAY_BITS+:WIDTH] + {{(WIDTH - 1) {1'b0}}, up};
      wire unused = product[P-1];
    end else begin : g_linear
      wire signed [P-1:0] counts = {{WIDTH{1'b0}}, decay_i};
      wire signed [P-1:0] moved = negative ? state + counts : state - counts;
      assign state_o = moved[P-1] == negative ? moved[WIDTH-1:0] : {WIDTH{1'b0}};
      wire unused = ^{moved, UNITY};
    end
  endgenerate
endmodule
`default_nettype wire
