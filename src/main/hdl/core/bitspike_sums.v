// One lane's accumulators. A synapse takes two cycles, a read and a write, and a new one may come in every cycle.
`default_nettype none
module bitspike_sums #(
    parameter integer GROUPS = 16,
    parameter integer FOLD_GROUPS = 0,  // a second bank, for a connection whose sum is shifted as a whole
    parameter integer WEIGHT_BITS = 9,
    parameter integer VALUE_BITS = 2,
    parameter integer SUM_BITS = 16
) (
    input  wire                   clk_i,
    // A synapse adds ((weight << left) >>> right) * value.
    input  wire                   add_i,
    input  wire                   add_apart_i,
    input  wire [31:0]            add_base_i,
    input  wire [31:0]            add_group_i,
    input  wire [WEIGHT_BITS-1:0] weight_i,
    input  wire [3:0]             left_i,
    input  wire [3:0]             right_i,
    input  wire [VALUE_BITS-1:0]  value_i,
    // A sweep reads next_group_i while it works on group_i.
    input  wire [31:0]            base_i,
    input  wire [31:0]            group_i,
    input  wire [31:0]            next_group_i,
    input  wire                   wipe_i,        // zero both banks
    input  wire                   take_i,        // zero the sum that sum_o shows
    input  wire                   fold_i,        // move the second bank's sum, shifted, into the first
    input  wire [3:0]             fold_shift_i,
    output wire [SUM_BITS-1:0]    sum_o
);
  // A scaled weight has at most 16 bits. Products and sums are exact modulo 2^SUM_BITS.
  localparam integer W = (SUM_BITS > VALUE_BITS ? SUM_BITS : VALUE_BITS) + 16;
  localparam [SUM_BITS-1:0] ZERO = 0;

  wire signed [15:0] code = {{(16 - WEIGHT_BITS) {weight_i[WEIGHT_BITS-1]}}, weight_i};
  wire signed [15:0] weight = (code <<< left_i) >>> right_i;
  wire signed [W-1:0] product = $signed({{(W - 16) {weight[15]}}, weight})
                              * $signed({{(W - VALUE_BITS) {value_i[VALUE_BITS-1]}}, value_i});

  reg adding_q, apart_q;
  reg [31:0] address_q;
  reg [SUM_BITS-1:0] amount_q;
  wire [31:0] add_address = (add_apart_i ? 32'd0 : add_base_i) + add_group_i;
  wire [SUM_BITS-1:0] folded;

  always @(posedge clk_i) begin
    adding_q <= add_i;
    apart_q <= add_apart_i;
    address_q <= add_address;
    amount_q <= product[SUM_BITS-1:0];
  end

  wire adding = adding_q && !apart_q;
  bitspike_ram #(.WORDS(GROUPS), .WIDTH(SUM_BITS)) i_sums (
      .clk_i(clk_i), .write_i(adding || fold_i || take_i || wipe_i),
      .write_address_i(adding ? address_q : base_i + group_i),
      .write_data_i(take_i || wipe_i ? ZERO : sum_o + (adding ? amount_q : folded)),
      .read_address_i(add_i ? add_address : base_i + next_group_i), .read_data_o(sum_o));

  generate
    if (FOLD_GROUPS > 0) begin : g_apart
      localparam [31:0] APART_WORDS = FOLD_GROUPS;
      wire signed [SUM_BITS-1:0] apart;
      wire adding_apart = adding_q && apart_q;
      bitspike_ram #(.WORDS(FOLD_GROUPS), .WIDTH(SUM_BITS)) i_apart (
          .clk_i(clk_i), .write_i(adding_apart || fold_i || (wipe_i && group_i < APART_WORDS)),
          .write_address_i(adding_apart ? address_q : group_i), .write_data_i(adding_apart ? apart + amount_q : ZERO),
          .read_address_i(add_i ? add_address : next_group_i), .read_data_o(apart));
      assign folded = apart >>> fold_shift_i;
    end else begin : g_together
      assign folded = ZERO;
    end
  endgenerate

  wire unused = ^{product[W-1:SUM_BITS], fold_shift_i};
endmodule
`default_nettype wire
