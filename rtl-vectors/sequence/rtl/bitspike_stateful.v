// The rule with registers for its states, written by Bitspike. The reset is synchronous.
`default_nettype none
module bitspike_stateful (
    input  wire clk_i,
    input  wire [0:0] reset_i,
    input  wire signed [7:0] input_i,
    output wire signed [7:0] v_o,
    output wire [0:0] spike_o
);
  wire [7:0] v_d;
  reg  [7:0] v_q0;
  always @(posedge clk_i) v_q0 <= reset_i ? 8'h0 : v_d;
  assign v_o = v_q0;

  wire [0:0] spike_d;
  reg  [0:0] spike_q0;
  always @(posedge clk_i) spike_q0 <= reset_i ? 1'h0 : spike_d;
  assign spike_o = spike_q0;

  bitspike_rule step (
      .input_i(input_i),
      .v_i(v_q0),
      .v_o(v_d),
      .spike_o(spike_d)
  );
endmodule
`default_nettype wire
