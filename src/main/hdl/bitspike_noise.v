// The noise draw of one neuron in one step: the sum of the eight bytes of Threefry-2x32-20, less 1020. Combinational.
`default_nettype none
module bitspike_noise (
    input  wire [31:0] key0_i,
    input  wire [31:0] key1_i,
    input  wire [31:0] neuron_i,
    input  wire [31:0] step_i,
    output reg  [10:0] draw_o  // signed, -1020 ... 1020
);
  localparam [31:0] PARITY = 32'h1BD11BDA;
  localparam [39:0] ROTATIONS = {5'd24, 5'd16, 5'd29, 5'd17, 5'd6, 5'd26, 5'd15, 5'd13};

  wire [95:0] keys = {PARITY ^ key0_i ^ key1_i, key1_i, key0_i};

  function [31:0] rotate(input [31:0] word, input [4:0] places);
    rotate = word << places | word >> (5'd0 - places);
  endfunction

  reg [31:0] x0, x1;
  integer group, round, place;

  always @* begin
    x0 = neuron_i + key0_i;
    x1 = step_i + key1_i;
    for (group = 1; group <= 5; group = group + 1) begin
      for (round = 0; round < 4; round = round + 1) begin
        x0 = x0 + x1;
        x1 = rotate(x1, ROTATIONS[5*((group-1)%2*4+round)+:5]) ^ x0;
      end
      x0 = x0 + keys[32*(group%3)+:32];
      x1 = x1 + keys[32*((group+1)%3)+:32] + group;
    end
    draw_o = -11'd1020;
    for (place = 0; place < 32; place = place + 8) draw_o = draw_o + {3'd0, x0[place+:8]} + {3'd0, x1[place+:8]};
  end
endmodule
`default_nettype wire
