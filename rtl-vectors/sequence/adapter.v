// Put your design here, in place of the reference. A new export keeps this file once you have edited it.
//
// A design that takes a step at each rising edge needs only its instance changed: its outputs are read when the
// clock falls, while the row is still on its inputs. A slower one holds ready_o low until it can take a row,
// and raises valid_o for one cycle with each answer. A row with reset_i high needs an answer too.
`include "parameters.vh"
module adapter (
    input  wire clk_i,
    input  wire rst_ni,
    input  wire valid_i,
    output wire ready_o,
    output wire valid_o,

    input  wire reset_i,
    input  wire [`BS_INPUT_WIDTH-1:0] input_i,
    output wire [`BS_V_WIDTH-1:0] v_o,
    output wire spike_o
);
  wire in_reset = !rst_ni || reset_i;
  wire [7:0] v_o_now;
  wire [0:0] spike_o_now;

  bitspike_stateful neuron (
      .clk_i(clk_i), .reset_i(in_reset),
      .input_i(input_i),
      .v_o(v_o_now),
      .spike_o(spike_o_now)
  );

  reg [0:0] taken = 0;
  always @(posedge clk_i) taken <= valid_i;
  assign ready_o = 1'b1;
  assign valid_o = taken[0];
  reg [7:0] v_o_read;
  always @(negedge clk_i) v_o_read <= v_o_now;
  assign v_o = v_o_read;
  reg [0:0] spike_o_read;
  always @(negedge clk_i) spike_o_read <= spike_o_now;
  assign spike_o = spike_o_read;
endmodule
