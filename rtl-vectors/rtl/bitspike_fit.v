// Fits an exact sum to a word of BITS bits. Both ports are signed and WIDTH bits wide; WIDTH must exceed BITS.
`default_nettype none
module bitspike_fit #(
    parameter integer WIDTH = 27,
    parameter integer BITS = 24,
    parameter integer SIGNED = 1,
    parameter integer OVERFLOW = 0  // 0 wrap, 1 wrap_upper, 2 saturate, 3 saturate_symmetric, 4 none
) (
    input  wire signed [WIDTH-1:0] sum_i,
    output wire signed [WIDTH-1:0] value_o
);
  localparam integer WRAP = 0, WRAP_UPPER = 1, SATURATE_SYMMETRIC = 3, NONE = 4;

  localparam signed [WIDTH-1:0] ZERO = 0;
  localparam signed [WIDTH-1:0] ONE = 1;
  localparam signed [WIDTH-1:0] HALF = ONE <<< (BITS - 1);
  localparam signed [WIDTH-1:0] HIGH = SIGNED != 0 ? HALF - ONE : HALF - ONE + HALF;
  localparam signed [WIDTH-1:0] LOW = SIGNED == 0 ? ZERO : OVERFLOW == SATURATE_SYMMETRIC ? -HIGH : -HALF;

  wire signed [WIDTH-1:0] wrapped = {{(WIDTH - BITS) {SIGNED != 0 && sum_i[BITS-1]}}, sum_i[BITS-1:0]};

  assign value_o = OVERFLOW == NONE ? sum_i
                 : OVERFLOW == WRAP ? wrapped
                 : OVERFLOW == WRAP_UPPER ? (wrapped == -HALF ? HALF : wrapped)
                 : sum_i > HIGH ? HIGH
                 : sum_i < LOW ? LOW
                 : sum_i;
endmodule
`default_nettype wire
