// A memory that holds an exported image, with a registered read port. Put your own macro here.
`default_nettype none
module bitspike_rom #(
    parameter integer WORDS = 16,
    parameter integer WIDTH = 8,
    parameter IMAGE = ""
) (
    input  wire             clk_i,
    input  wire [31:0]      address_i,  // only the low bits count
    output reg  [WIDTH-1:0] data_o
);
  localparam integer A = WORDS > 1 ? $clog2(WORDS) : 1;

  reg [WIDTH-1:0] words[0:WORDS-1];

  initial if (IMAGE != "") $readmemh(IMAGE, words);

  always @(posedge clk_i) data_o <= words[address_i[A-1:0]];

  wire unused = ^address_i[31:A];
endmodule
`default_nettype wire
