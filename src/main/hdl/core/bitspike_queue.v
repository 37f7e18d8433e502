// The spike queue, which also makes the delays. Events of every source go into one ring and stay for
// LONGEST_DELAY steps; a directory says where each source's events of each recent step lie.
`default_nettype none
module bitspike_queue #(
    parameter integer QUEUE_BITS = 8,  // the ring holds 2^QUEUE_BITS events
    parameter integer WIDTH = 8,
    parameter integer SOURCES = 2,
    parameter integer LONGEST_DELAY = 1
) (
    input  wire                clk_i,
    input  wire                rst_i,
    input  wire                between_i,   // between two steps
    input  wire                forget_i,    // drop the events in flight; only between steps
    input  wire                advance_i,   // the step ends
    input  wire [15:0]         source_i,
    input  wire                push_i,
    input  wire [WIDTH-1:0]    event_i,
    input  wire                close_i,     // the events since the last close are those of source_i
    input  wire [15:0]         delay_i,     // with source_i, set one cycle before open_i
    input  wire                open_i,      // go to the events that source_i sent delay_i steps ago
    input  wire                pop_i,
    output wire                more_o,      // an opened event is left
    output wire [WIDTH-1:0]    event_o,     // that event, from the next cycle
    output wire [31:0]         queued_o,
    output reg                 overflow_o   // an event was overwritten; stays until reset
);
  localparam integer SLOTS = LONGEST_DELAY > 0 ? 1 << $clog2(LONGEST_DELAY + 1) : 2;
  localparam [31:0] SLOT_MASK = SLOTS - 1, OLDEST = LONGEST_DELAY, STRIDE = SOURCES, DEPTH = 1 << QUEUE_BITS;
  // A pointer has one bit more than an address, to tell a full ring from an empty one.
  localparam integer P = QUEUE_BITS + 1;
  localparam [P-1:0] NONE = 0, ONE = 1;

  function [31:0] widen(input [P-1:0] pointer);
    widen = {{(32 - P) {1'b0}}, pointer};
  endfunction

  reg [31:0] slot_q;
  reg [31:0] age_q;  // steps since the last forget, up to LONGEST_DELAY
  reg [P-1:0] head_q, closed_q, cursor_q, end_q;
  wire [P-1:0] first, last, tail;

  wire [31:0] source = {16'd0, source_i};
  wire [31:0] delay = {16'd0, delay_i};
  wire [31:0] age = forget_i ? 32'd0 : age_q;
  wire [P-1:0] head_d = head_q + (push_i ? ONE : NONE);
  wire [P-1:0] cursor_d = open_i ? first : cursor_q + (pop_i ? ONE : NONE);

  assign more_o = open_i ? delay <= age_q && first != last : cursor_q != end_q;
  assign queued_o = widen(head_q - tail);

  bitspike_ram #(.WORDS(1 << QUEUE_BITS), .WIDTH(WIDTH)) i_ring (
      .clk_i(clk_i), .write_i(push_i), .write_address_i(widen(head_q)), .write_data_i(event_i),
      .read_address_i(widen(cursor_d)), .read_data_o(event_o));

  bitspike_ram #(.WORDS(SLOTS * SOURCES), .WIDTH(2 * P)) i_directory (
      .clk_i(clk_i), .write_i(close_i), .write_address_i(slot_q * STRIDE + source), .write_data_i({closed_q, head_d}),
      .read_address_i(((slot_q - delay) & SLOT_MASK) * STRIDE + source), .read_data_o({first, last}));

  bitspike_ram #(.WORDS(SLOTS), .WIDTH(P)) i_step_starts (
      .clk_i(clk_i), .write_i(between_i), .write_address_i(slot_q), .write_data_i(head_q),
      .read_address_i(slot_q - age), .read_data_o(tail));

  always @(posedge clk_i) begin
    cursor_q <= cursor_d;
    if (open_i) end_q <= last;
    if (rst_i) begin
      slot_q <= 32'd0;
      age_q <= 32'd0;
      head_q <= NONE;
      closed_q <= NONE;
      overflow_o <= 1'b0;
    end else begin
      if (advance_i) slot_q <= (slot_q + 32'd1) & SLOT_MASK;
      age_q <= advance_i && age != OLDEST ? age + 32'd1 : age;
      head_q <= head_d;
      if (close_i) closed_q <= head_d;
      if (push_i && queued_o == DEPTH) overflow_o <= 1'b1;
    end
  end
endmodule
`default_nettype wire
