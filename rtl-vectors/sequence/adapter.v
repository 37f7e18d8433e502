`timescale 1ns / 1ps
// Put your design here, in place of the reference. A new export keeps this file once you have edited it.
//
// A design that takes a step at each rising edge needs only its instance changed: it reads the signals that
// end in _held, which change just after an edge, and its outputs are read just before the next edge. A slower
// one holds ready_o low until it can take a row, and raises valid_o for one cycle with each answer. A row with
// reset_i high needs an answer too.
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
  reg in_reset = 1'b1, stepping = 1'b0;
  reg [1:0] taken = 0;
  reg [7:0] input_i_held = 0;
  wire [7:0] v_o_now;
  reg [7:0] v_o_early, v_o_read;
  wire [0:0] spike_o_now;
  reg [0:0] spike_o_early, spike_o_read;

  bitspike_stateful neuron (
      .clk_i(clk_i), .reset_i(in_reset),
      .input_i(input_i_held),
      .v_o(v_o_now),
      .spike_o(spike_o_now)
  );

  always @(posedge clk_i) begin
    taken <= {taken[0:0], valid_i};
    #4;
    in_reset <= !rst_ni || reset_i;
    input_i_held <= input_i;
    v_o_early <= v_o_now;
    spike_o_early <= spike_o_now;
  end
  always @(negedge clk_i) begin
    stepping <= taken[0] && !in_reset;
    #4;
    v_o_read <= in_reset ? v_o_early : v_o_now;
    spike_o_read <= in_reset ? spike_o_early : spike_o_now;
  end
  assign ready_o = 1'b1;
  assign valid_o = taken[1];
  assign v_o = v_o_read;
  assign spike_o = spike_o_read;
endmodule
