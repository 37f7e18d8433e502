// A time-multiplexed core that runs a whole register-level model from memory images. Verilog-2005.
//
// Each step runs one program: LOAD takes an input's events into the queue, DELIVER adds the synapses of the events
// that arrive over one connection and delay, FOLD shifts a connection's sum, and UPDATE steps a population.
// Neuron n of a population lives in lane n % LANES of group n / LANES.
`default_nettype none
module bitspike_core #(
    // The design
    parameter integer LANES = 1,           // a power of two
    parameter integer DENSE = 0,           // 0: rows of non-zero weights with their targets; 1: whole matrices
    parameter integer QUEUE_BITS = 8,
    // The model's sizes
    parameter integer INPUTS = 1,
    parameter integer SOURCES = 2,         // inputs, then populations
    parameter integer LONGEST_DELAY = 1,
    parameter integer RESET_EVERY = 0,     // the period at which state is cleared; 0 for never
    parameter integer INSTRUCTIONS = 4,
    parameter integer ROWS = 16,
    parameter integer SYNAPSE_WORDS = 255,
    parameter integer REGISTER_WORDS = 16,
    parameter integer GROUPS = 16,
    parameter integer FOLD_GROUPS = 0,
    parameter integer INDEX_BITS = 4,
    parameter integer VALUE_BITS = 2,
    parameter integer WEIGHT_BITS = 9,
    parameter integer TARGET_BITS = 4,     // 0 if DENSE
    parameter integer START_BITS = 8,
    parameter integer LENGTH_BITS = 5,
    parameter integer SUM_BITS = 16,
    parameter PROGRAM_IMAGE = "",
    parameter ROW_IMAGE = "",
    parameter SYNAPSE_IMAGE = "",
    parameter REGISTER_IMAGE = "",
    // The arithmetic, as bitspike_neuron defines it
    parameter integer ACC_BITS = 22,
    parameter integer U_BITS = 24,
    parameter integer V_BITS = 24,
    parameter integer DECAY_BITS = 12,
    parameter integer VTH_BITS = 17,
    parameter integer REFRACTORY_BITS = 6,
    parameter integer SIGNED = 1,
    parameter integer SHIFT = 6,
    parameter integer DECAY_U_OFFSET = 1,
    parameter integer ROUNDING = 0,
    parameter integer LEAK = 0,
    parameter integer ACC_OVERFLOW = 0,
    parameter integer U_OVERFLOW = 0,
    parameter integer DRIVE_OVERFLOW = 0,
    parameter integer V_OVERFLOW = 3,
    parameter integer THRESHOLD_RULE = 0,
    parameter integer CURRENT_TIMING = 0,
    // Derived; leave these alone.
    parameter integer U_WIDTH = U_BITS + (SIGNED != 0 && U_OVERFLOW == 1 ? 1 : 0),
    parameter integer V_WIDTH = V_BITS + (SIGNED != 0 && V_OVERFLOW == 1 ? 1 : 0)
) (
    input  wire                             clk_i,
    input  wire                             rst_i,          // synchronous, at any point of a step; the next step begins from a clear state
    // A step begins on start_i && ready_o, and has ended when ready_o is back.
    input  wire                             start_i,
    input  wire                             clear_i,        // with start_i: clear the state, and drop spikes in flight
    output wire                             ready_o,
    // For each connected input in the model's order: its events, then a beat with in_end_i.
    input  wire                             in_valid_i,
    output wire                             in_ready_o,
    input  wire                             in_end_i,
    input  wire [INDEX_BITS-1:0]            in_index_i,
    input  wire [VALUE_BITS-1:0]            in_value_i,
    // The population that spikes and traces belong to, and every spike in update order. A spike is offered without
    // waiting for spike_ready_i, and stays until it is taken.
    output wire [15:0]                      population_o,
    output wire                             spike_valid_o,
    input  wire                             spike_ready_i,
    output wire [INDEX_BITS-1:0]            spike_neuron_o,
    // Every update, as it is stored; lane 0 is in the low bits.
    output wire [LANES-1:0]                 trace_valid_o,
    output wire [INDEX_BITS-1:0]            trace_neuron_o,  // of lane 0
    output wire [LANES*U_WIDTH-1:0]         trace_u_o,
    output wire [LANES*V_WIDTH-1:0]         trace_v_o,
    output wire [LANES*REFRACTORY_BITS-1:0] trace_ref_o,
    output wire [LANES-1:0]                 trace_spike_o,
    // What this cycle is spent on: 0 fetch, 1 accumulate, 2 update, 3 output, 4 stall, 5 between steps
    output reg  [2:0]                       phase_o,
    output wire [31:0]                      queued_o,       // events in the spike queue
    output wire                             overflow_o      // the queue has lost an event since the reset
);
  localparam [3:0] OP_LOAD = 0, OP_DELIVER = 1, OP_FOLD = 2;  // 3 is UPDATE
  localparam [3:0] WIPE = 0, IDLE = 1, DECODE = 2, LOAD = 3, LOOKUP = 4, EVENT = 5, ROW = 6, STREAM = 7,
                   PRIME = 8, FOLD = 9, UPDATE = 10, CLOSE = 11;
  localparam [2:0] FETCHING = 0, ACCUMULATING = 1, UPDATING = 2, SENDING = 3, STALLED = 4, BETWEEN = 5;

  localparam integer LANE_BITS = $clog2(LANES);
  localparam integer SYNAPSE_BITS = TARGET_BITS + WEIGHT_BITS;
  localparam integer REGISTER_BITS = (DECAY_BITS + 1 - DECAY_U_OFFSET) + (DECAY_BITS + 1) + VTH_BITS + 13 + 3
                                   + (REFRACTORY_BITS + 1) + 2 + 4 * V_WIDTH;
  localparam integer ACC_WIDTH = ACC_OVERFLOW == 4 ? 64 : ACC_BITS + (SIGNED != 0 && ACC_OVERFLOW == 1 ? 1 : 0);
  localparam integer WIDE = (SUM_BITS + SHIFT > ACC_WIDTH ? SUM_BITS + SHIFT : ACC_WIDTH) + 1;
  localparam [31:0] ALL_GROUPS = GROUPS, FIRST_POPULATION = INPUTS, PERIOD = RESET_EVERY;
  localparam [VALUE_BITS-1:0] SPIKE_VALUE = 1;
  localparam [LANES-1:0] NO_LANE = 0, LANE_0 = 1;

  reg [3:0] state_q, state_d;
  reg [31:0] pc_q, pc_d;
  reg [31:0] group_q, group_d;      // of a sweep, or of a dense row
  reg [31:0] word_q, left_q;        // the next synapse word, and how many the row has left
  reg [VALUE_BITS-1:0] value_q;
  reg fresh_q;                      // this step starts from a clear state
  reg never_run_q;
  reg [31:0] beat_q;                // the step, modulo RESET_EVERY
  reg [LANES-1:0] unsent_q;         // spikes of the group last updated
  reg [31:0] unsent_first_q;
  reg finished;                     // the instruction ends with this cycle

  // The instruction
  wire [3:0] op, left, right;
  wire keep_spikes, shared_registers, apart, last;
  wire [15:0] source;
  wire [31:0] when;  // DELIVER: the delay. UPDATE: the beat that clears the state.
  wire [31:0] base, size, table_start;
  bitspike_rom #(.WORDS(INSTRUCTIONS), .WIDTH(160), .IMAGE(PROGRAM_IMAGE)) i_program (
      .clk_i(clk_i), .address_i(pc_d),
      .data_o({op, keep_spikes, shared_registers, apart, last, left, right, source, when, base, size, table_start}));

  wire [31:0] groups = ((size - 32'd1) >> LANE_BITS) + 32'd1;
  wire [31:0] first_neuron = group_q << LANE_BITS;
  wire last_group = group_q + 32'd1 == groups;
  wire starting = ready_o && start_i;
  wire clearing = clear_i || never_run_q;
  wire cleared = fresh_q || (PERIOD != 32'd0 && beat_q == when);

  assign ready_o = state_q == IDLE;
  assign in_ready_o = state_q == LOAD;
  assign population_o = source - FIRST_POPULATION[15:0];
  assign trace_neuron_o = first_neuron[INDEX_BITS-1:0];

  // Spike output: one a cycle, lowest lane first, beside the next group's update
  reg [31:0] spike_neuron;
  integer k;
  always @* begin
    spike_neuron = unsent_first_q;
    for (k = LANES - 1; k >= 0; k = k - 1) if (unsent_q[k]) spike_neuron = unsent_first_q | k;
  end
  assign spike_valid_o = unsent_q != NO_LANE;
  assign spike_neuron_o = spike_neuron[INDEX_BITS-1:0];
  wire [LANES-1:0] unsent = spike_ready_i ? unsent_q & (unsent_q - LANE_0) : unsent_q;
  wire all_sent = unsent == NO_LANE;
  wire updating = state_q == UPDATE && all_sent;

  // The queue
  wire loading = in_ready_o && in_valid_i;
  wire more_events;
  wire [INDEX_BITS-1:0] event_index;
  wire [VALUE_BITS-1:0] event_value;
  bitspike_queue #(.QUEUE_BITS(QUEUE_BITS), .WIDTH(INDEX_BITS + VALUE_BITS), .SOURCES(SOURCES),
                   .LONGEST_DELAY(LONGEST_DELAY)) i_queue (
      .clk_i(clk_i), .rst_i(rst_i), .between_i(ready_o), .forget_i(starting && clearing),
      .advance_i(finished && last), .source_i(source),
      .push_i((loading && !in_end_i) || (spike_valid_o && spike_ready_i && keep_spikes)),
      .event_i(loading ? {in_index_i, in_value_i} : {spike_neuron_o, SPIKE_VALUE}),
      .close_i(finished && (state_q == LOAD || state_q == CLOSE)),
      .delay_i(when[15:0]), .open_i(state_q == LOOKUP), .pop_i(state_q == EVENT),
      .more_o(more_events), .event_o({event_index, event_value}), .queued_o(queued_o), .overflow_o(overflow_o));

  // The event's row of synapses, one cycle after the event
  wire [31:0] pre = {{(32 - INDEX_BITS) {1'b0}}, event_index};
  wire [31:0] row_start, row_length;
  generate
    if (DENSE != 0) begin : g_dense
      reg [31:0] start_q;
      always @(posedge clk_i) start_q <= table_start + pre * groups;
      assign row_start = start_q;
      assign row_length = groups;
    end else begin : g_sparse
      wire [START_BITS-1:0] start;
      wire [LENGTH_BITS-1:0] length;
      bitspike_rom #(.WORDS(ROWS), .WIDTH(START_BITS + LENGTH_BITS), .IMAGE(ROW_IMAGE)) i_rows (
          .clk_i(clk_i), .address_i(table_start + pre), .data_o({start, length}));
      assign row_start = {{(32 - START_BITS) {1'b0}}, start};
      assign row_length = {{(32 - LENGTH_BITS) {1'b0}}, length};
    end
  endgenerate

  wire [LANES*SYNAPSE_BITS-1:0] synapses;
  bitspike_rom #(.WORDS(SYNAPSE_WORDS), .WIDTH(LANES * SYNAPSE_BITS), .IMAGE(SYNAPSE_IMAGE)) i_synapses (
      .clk_i(clk_i), .address_i(word_q), .data_o(synapses));

  // The last word of a row is added while the next instruction is decoded, so it takes its fields along.
  reg add_q, add_apart_q;
  reg [3:0] add_left_q, add_right_q;
  reg [31:0] add_base_q, add_group_q;
  always @(posedge clk_i) begin
    add_q <= !rst_i && state_q == STREAM;
    {add_apart_q, add_left_q, add_right_q, add_base_q, add_group_q} <= {apart, left, right, base, group_q};
  end

  wire [LANES*REGISTER_BITS-1:0] registers;
  bitspike_rom #(.WORDS(REGISTER_WORDS), .WIDTH(LANES * REGISTER_BITS), .IMAGE(REGISTER_IMAGE)) i_registers (
      .clk_i(clk_i), .address_i(table_start + (shared_registers ? 32'd0 : group_d)), .data_o(registers));

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      localparam [31:0] LANE = lane;

      wire [SYNAPSE_BITS+31:0] synapse = {32'd0, synapses[lane*SYNAPSE_BITS+:SYNAPSE_BITS]};
      wire [SUM_BITS-1:0] sum;
      bitspike_sums #(.GROUPS(GROUPS), .FOLD_GROUPS(FOLD_GROUPS), .WEIGHT_BITS(WEIGHT_BITS),
                      .VALUE_BITS(VALUE_BITS), .SUM_BITS(SUM_BITS)) i_sums (
          .clk_i(clk_i), .add_i(add_q), .add_apart_i(add_apart_q), .add_base_i(add_base_q),
          .add_group_i(DENSE != 0 ? add_group_q : synapse[WEIGHT_BITS+:32]), .weight_i(synapse[WEIGHT_BITS-1:0]),
          .left_i(add_left_q), .right_i(add_right_q), .value_i(value_q),
          .base_i(state_q == WIPE ? 32'd0 : base), .group_i(group_q), .next_group_i(group_d),
          .wipe_i(state_q == WIPE), .take_i(updating), .fold_i(state_q == FOLD), .fold_shift_i(right), .sum_o(sum));

      wire [WIDE-1:0] acc;
      bitspike_fit #(.WIDTH(WIDE), .BITS(ACC_BITS), .SIGNED(SIGNED), .OVERFLOW(ACC_OVERFLOW))
          i_fit_acc (.sum_i({{(WIDE - SUM_BITS) {sum[SUM_BITS-1]}}, sum} << SHIFT), .value_o(acc));

      wire [DECAY_BITS-DECAY_U_OFFSET:0] decay_u;
      wire [DECAY_BITS:0] decay_v;
      wire [VTH_BITS-1:0] vth_mant;
      wire [12:0] bias_mant;
      wire [2:0] bias_exp;
      wire [REFRACTORY_BITS:0] refractory_delay;
      wire [1:0] reset;
      wire [V_WIDTH-1:0] v_reset, v_min, v_max, v_init;
      assign {decay_u, decay_v, vth_mant, bias_mant, bias_exp, refractory_delay, reset, v_reset, v_min, v_max, v_init} =
          registers[lane*REGISTER_BITS+:REGISTER_BITS];

      wire [U_WIDTH-1:0] u, u_next;
      wire [V_WIDTH-1:0] v, v_next;
      wire [REFRACTORY_BITS-1:0] held, held_next;
      bitspike_ram #(.WORDS(GROUPS), .WIDTH(U_WIDTH + V_WIDTH + REFRACTORY_BITS)) i_state (
          .clk_i(clk_i), .write_i(updating), .write_address_i(base + group_q),
          .write_data_i({u_next, v_next, held_next}), .read_address_i(base + group_d), .read_data_o({u, v, held}));

      bitspike_neuron #(
          .ACC_BITS(ACC_BITS), .U_BITS(U_BITS), .V_BITS(V_BITS), .DECAY_BITS(DECAY_BITS), .VTH_BITS(VTH_BITS),
          .REFRACTORY_BITS(REFRACTORY_BITS), .SIGNED(SIGNED), .SHIFT(SHIFT), .DECAY_U_OFFSET(DECAY_U_OFFSET),
          .ROUNDING(ROUNDING), .LEAK(LEAK), .ACC_OVERFLOW(ACC_OVERFLOW), .U_OVERFLOW(U_OVERFLOW),
          .DRIVE_OVERFLOW(DRIVE_OVERFLOW), .V_OVERFLOW(V_OVERFLOW), .THRESHOLD_RULE(THRESHOLD_RULE),
          .CURRENT_TIMING(CURRENT_TIMING)
      ) i_neuron (
          .decay_u_i(decay_u), .decay_v_i(decay_v), .vth_mant_i(vth_mant), .bias_mant_i(bias_mant),
          .bias_exp_i(bias_exp), .refractory_delay_i(refractory_delay), .reset_i(reset), .v_reset_i(v_reset),
          .v_min_i(v_min), .v_max_i(v_max),
          .u_i(cleared ? {U_WIDTH{1'b0}} : u), .v_i(cleared ? v_init : v),
          .ref_i(cleared ? {REFRACTORY_BITS{1'b0}} : held), .acc_i(acc[ACC_WIDTH-1:0]),
          .u_o(u_next), .v_o(v_next), .ref_o(held_next), .spike_o(trace_spike_o[lane]));

      assign trace_valid_o[lane] = updating && (first_neuron | LANE) < size;
      assign trace_u_o[lane*U_WIDTH+:U_WIDTH] = u_next;
      assign trace_v_o[lane*V_WIDTH+:V_WIDTH] = v_next;
      assign trace_ref_o[lane*REFRACTORY_BITS+:REFRACTORY_BITS] = held_next;

      wire unused = ^{acc[WIDE-1:ACC_WIDTH], synapse};
    end
  endgenerate

  // The sequencer
  always @* begin
    state_d = state_q;
    group_d = 32'd0;
    finished = 1'b0;
    phase_o = FETCHING;
    case (state_q)
      WIPE: begin
        phase_o = BETWEEN;
        group_d = group_q + 32'd1;
        if (group_d == ALL_GROUPS) state_d = IDLE;
      end
      IDLE: begin
        phase_o = BETWEEN;
        if (start_i) state_d = DECODE;
      end
      DECODE: begin
        if (op == OP_LOAD) state_d = LOAD;
        else if (op == OP_DELIVER) state_d = LOOKUP;
        else begin
          phase_o = op == OP_FOLD ? ACCUMULATING : UPDATING;
          state_d = PRIME;
        end
      end
      LOAD: begin
        if (!in_valid_i) phase_o = STALLED;
        finished = in_valid_i && in_end_i;
      end
      EVENT: state_d = ROW;
      LOOKUP, ROW, STREAM: begin
        if (state_q == STREAM) begin
          phase_o = ACCUMULATING;
          group_d = group_q + 32'd1;
        end
        if (state_q == ROW ? row_length != 32'd0 : state_q == STREAM && left_q != 32'd1) state_d = STREAM;
        else if (more_events) state_d = EVENT;
        else finished = 1'b1;
      end
      PRIME: begin
        phase_o = STALLED;
        state_d = op == OP_FOLD ? FOLD : UPDATE;
      end
      FOLD: begin
        phase_o = ACCUMULATING;
        group_d = group_q + 32'd1;
        finished = last_group;
      end
      UPDATE: begin
        phase_o = all_sent ? UPDATING : STALLED;
        group_d = all_sent ? group_q + 32'd1 : group_q;
        if (all_sent && last_group) state_d = CLOSE;
      end
      default: begin  // CLOSE
        phase_o = SENDING;
        finished = all_sent;
      end
    endcase
    if (finished) state_d = last ? IDLE : DECODE;
    pc_d = rst_i || (finished && last) ? 32'd0 : finished ? pc_q + 32'd1 : pc_q;
  end

  always @(posedge clk_i) begin
    pc_q <= pc_d;
    if (state_q == EVENT) value_q <= event_value;
    word_q <= state_q == ROW ? row_start : word_q + 32'd1;
    left_q <= state_q == ROW ? row_length : left_q - 32'd1;
    if (updating) unsent_first_q <= first_neuron;
    if (starting) begin
      fresh_q <= clearing;
      beat_q <= clearing || beat_q + 32'd1 == PERIOD ? 32'd0 : beat_q + 32'd1;
    end
    if (rst_i) begin
      state_q <= WIPE;
      group_q <= 32'd0;
      unsent_q <= NO_LANE;
      never_run_q <= 1'b1;
    end else begin
      state_q <= state_d;
      group_q <= group_d;
      unsent_q <= updating ? trace_spike_o & trace_valid_o : unsent;
      if (starting) never_run_q <= 1'b0;
    end
  end

  wire unused = ^spike_neuron[31:INDEX_BITS];
endmodule
`default_nettype wire
