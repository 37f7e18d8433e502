// A memory with one write port and one registered read port. A read sees a write of the same cycle.
`default_nettype none
module bitspike_ram #(
    parameter integer WORDS = 16,
    parameter integer WIDTH = 8
) (
    input  wire             clk_i,
    input  wire             write_i,
    input  wire [31:0]      write_address_i,  // only the low bits of an address count
    input  wire [WIDTH-1:0] write_data_i,
    input  wire [31:0]      read_address_i,
    output reg  [WIDTH-1:0] read_data_o
);
  localparam integer A = WORDS > 1 ? $clog2(WORDS) : 1;

  reg [WIDTH-1:0] words[0:WORDS-1];
  wire [A-1:0] write_at = write_address_i[A-1:0];
  wire [A-1:0] read_at = read_address_i[A-1:0];

  always @(posedge clk_i) begin
    if (write_i) words[write_at] <= write_data_i;
    read_data_o <= write_i && write_at == read_at ? write_data_i : words[read_at];
  end

  wire unused = ^{write_address_i[31:A], read_address_i[31:A]};
endmodule
`default_nettype wire
