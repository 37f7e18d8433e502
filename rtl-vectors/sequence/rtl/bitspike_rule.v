// One step of the rule neuron.yaml, written by Bitspike.
// Every value is W bits wide, which holds them all exactly; synthesis removes the bits that are not needed.
`default_nettype none
module bitspike_rule (
    input  wire signed [7:0] input_i,
    input  wire signed [7:0] v_i,
    output wire signed [7:0] v_o,
    output wire [0:0] spike_o
);
  localparam integer W = 10;

  function signed [W-1:0] sat(input signed [W-1:0] x, input signed [W-1:0] low, input signed [W-1:0] high);
    sat = x < low ? low : x > high ? high : x;
  endfunction

  localparam signed [W-1:0] THRESHOLD_C = 10'sd100;
  wire signed [W-1:0] input_w = {{2{input_i[7]}}, input_i};
  wire signed [W-1:0] v_q = {{2{v_i[7]}}, v_i};

  wire signed [W-1:0] x_w = sat((v_q >>> 7'd1) + input_w, -10'sd128, 10'sd127);  // -128 ... 127, 8 bits
  wire spike_w = x_w >= THRESHOLD_C;
  wire signed [W-1:0] v_d = spike_w ? 10'sd0 : x_w;  // -128 ... 99, 8 bits

  assign v_o = v_d[7:0];
  assign spike_o = spike_w;
  wire unused = ^{v_d};
endmodule
`default_nettype wire
