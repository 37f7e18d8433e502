// Runs the exported stimulus through core_dut, and checks every update, every spike and the cycles of every step.
// It ends with a line that starts with PASS, or with $fatal.
//
//   +steps=N     stop after N steps
//   +cycles=0    do not check cycles, the queue, or a first step without clear
//   +jitter=1    hold back start, inputs and spike_ready at random, put noise on ports that are not valid, and reset
//                the core at several points of the first step, which then begins with or without clear; stall and
//                output cycles are not checked
//   +flood=1     after the run, send one event more than the queue holds, and expect overflow
//   +record=0    do not write cycles.csv
//   +patience=N  wait up to N cycles more than four times a step's predicted length
`default_nettype none
module core_tb;
  `include "core_parameters.vh"
  `include "core_bench.vh"

  // Each field of a row starts on a hex digit. Rows are read into a wider word, so that extra digits show.
  function integer digits(input integer bits);
    digits = (bits + 3) / 4 * 4;
  endfunction
  localparam integer ROW = 256;
  localparam integer REF_AT = 4, V_AT = REF_AT + digits(REFRACTORY_BITS), U_AT = V_AT + digits(V_WIDTH),
                     NEURON_AT = U_AT + digits(U_WIDTH), POPULATION_AT = NEURON_AT + digits(INDEX_BITS);
  localparam integer BEAT_INDEX_AT = digits(VALUE_BITS), BEAT_END_AT = BEAT_INDEX_AT + digits(INDEX_BITS);
  localparam integer PHASES = 6, SENDING = 3, STALLED = 4;
  localparam integer RESET_POINTS = 8;
  localparam [63:0] DEPTH = 64'd1 << QUEUE_BITS;

  reg clk = 1'b0, rst = 1'b1, start = 1'b0, clear = 1'b0, in_valid = 1'b0, spike_ready = 1'b1;
  reg [ROW-1:0] beat = 0;
  wire ready, in_ready, spike_valid, overflow;
  wire [15:0] population;
  wire [INDEX_BITS-1:0] spike_neuron, trace_neuron;
  wire [LANES-1:0] trace_valid, trace_spike;
  wire [LANES*U_WIDTH-1:0] trace_u;
  wire [LANES*V_WIDTH-1:0] trace_v;
  wire [LANES*REFRACTORY_BITS-1:0] trace_ref;
  wire [2:0] phase;
  wire [31:0] queued;

  core_dut i_dut (
      .clk_i(clk), .rst_i(rst), .start_i(start), .clear_i(clear), .ready_o(ready),
      .in_valid_i(in_valid), .in_ready_o(in_ready), .in_end_i(beat[BEAT_END_AT]),
      .in_index_i(beat[BEAT_INDEX_AT+:INDEX_BITS]), .in_value_i(beat[VALUE_BITS-1:0]),
      .population_o(population), .spike_valid_o(spike_valid), .spike_ready_i(spike_ready),
      .spike_neuron_o(spike_neuron), .trace_valid_o(trace_valid), .trace_neuron_o(trace_neuron),
      .trace_u_o(trace_u), .trace_v_o(trace_v), .trace_ref_o(trace_ref), .trace_spike_o(trace_spike),
      .phase_o(phase), .queued_o(queued), .overflow_o(overflow));

  always #1 clk = !clk;

  integer stimulus, expected, predictions, counts;
  integer steps = STEPS, check_cycles = 1, jitter = 0, flood = 0, record = 1, patience = 10000;
  integer step = -1, updates = 0, ends = 0, resets = 0, lane, i;
  reg [63:0] rows = 0, beats = 0, total_cycles = 0, waited = 0, length = 0, allowed = 0;
  reg [63:0] spikes_due = 0, spikes_seen = 0;
  reg [31:0] counted[0:PHASES-1];
  reg [16+INDEX_BITS-1:0] due[0:1023];  // spikes that were traced and have yet to leave
  reg [31:0] noise = 1;
  reg [ROW-1:0] row, actual, prediction;
  reg [16+INDEX_BITS-1:0] refused_spike;
  reg holding = 1'b0, refused = 1'b0, running = 1'b0, starting, flooding = 1'b0, flooded = 1'b0, over = 1'b0;

  function integer open(input [8*16-1:0] name);
    begin
      open = $fopen(name, "r");
      if (open == 0) $fatal(1, "FAIL: %0s is missing", name);
    end
  endfunction

  // $readmemh takes a damaged image without complaint, and a wrong bit may never reach an output.
  task verify(input [8*16-1:0] name, input [63:0] size, input [31:0] checksum);
    integer file, c;
    reg [63:0] bytes;
    reg [31:0] sum;
    begin
      file = open(name);
      bytes = 0;
      sum = 0;
      for (c = $fgetc(file); c >= 0; c = $fgetc(file)) begin
        if (c != 13) begin
          bytes = bytes + 1;
          sum = sum * 31 + c;
        end
      end
      $fclose(file);
      if (bytes != size) $fatal(1, "FAIL: %0s has %0d bytes, expected %0d", name, bytes, size);
      if (sum != checksum) $fatal(1, "FAIL: %0s has changed: checksum %h, expected %h", name, sum, checksum);
    end
  endtask

  task read(input integer file, input [8*16-1:0] name);
    integer items;
    reg [ROW-1:0] word;
    begin
      items = $fscanf(file, "%h\n", word);
      if (items != 1 || ^word === 1'bx) $fatal(1, "FAIL: %0s is short or unreadable at step %0d", name, step);
      row = word;
    end
  endtask

  task expect_end(input integer file, input [8*16-1:0] name);
    integer c;
    for (c = $fgetc(file); c >= 0; c = $fgetc(file)) begin
      if (c > 32) $fatal(1, "FAIL: %0s is too long: it goes on after step %0d", name, step);
    end
  endtask

  reg [8*16-1:0] signal;
  integer at, bits;
  task blame(input [8*16-1:0] name, input integer lowest, input integer width);
    {signal, at, bits} = {name, lowest, width};
  endtask

  // Names the first field in which actual differs from row.
  task report_difference;
    reg [ROW-1:0] shifted;
    reg signed [63:0] wanted, found;
    begin
      if (row[POPULATION_AT+:16] !== actual[POPULATION_AT+:16]) blame("population", POPULATION_AT, 16);
      else if (row[NEURON_AT+:INDEX_BITS] !== actual[NEURON_AT+:INDEX_BITS]) blame("neuron", NEURON_AT, INDEX_BITS);
      else if (row[U_AT+:U_WIDTH] !== actual[U_AT+:U_WIDTH]) blame("u", U_AT, U_WIDTH);
      else if (row[V_AT+:V_WIDTH] !== actual[V_AT+:V_WIDTH]) blame("v", V_AT, V_WIDTH);
      else if (row[REF_AT+:REFRACTORY_BITS] !== actual[REF_AT+:REFRACTORY_BITS]) blame("ref", REF_AT, REFRACTORY_BITS);
      else if (row[0] !== actual[0]) blame("spike", 0, 1);
      else $fatal(1, "FAIL: row %0d of expected.mem has a bit set outside its fields", rows);
      shifted = row >> at;
      wanted = shifted[63:0] << (64 - bits);
      shifted = actual >> at;
      found = shifted[63:0] << (64 - bits);
      if (SIGNED != 0 && (at == U_AT || at == V_AT)) {wanted, found} = {wanted >>> (64 - bits), found >>> (64 - bits)};
      else {wanted, found} = {wanted >> (64 - bits), found >> (64 - bits)};
      $fatal(1, "FAIL: row %0d (sample %0d, step %0d, population %0d, neuron %0d): %0s expected %0d, actual %0d",
             rows, step / SAMPLE_STEPS, step % SAMPLE_STEPS, row[POPULATION_AT+:16], row[NEURON_AT+:INDEX_BITS],
             signal, wanted, found);
    end
  endtask

  task check_update;
    begin
      if (!running) $fatal(1, "FAIL: an update came before the start of step %0d", step + 1);
      if (updates == NEURONS) $fatal(1, "FAIL: step %0d has more than %0d updates", step, updates);
      read(expected, "expected.mem");
      actual = 0;
      actual[POPULATION_AT+:16] = population;
      actual[NEURON_AT+:INDEX_BITS] = trace_neuron + lane[INDEX_BITS-1:0];
      actual[U_AT+:U_WIDTH] = trace_u[lane*U_WIDTH+:U_WIDTH];
      actual[V_AT+:V_WIDTH] = trace_v[lane*V_WIDTH+:V_WIDTH];
      actual[REF_AT+:REFRACTORY_BITS] = trace_ref[lane*REFRACTORY_BITS+:REFRACTORY_BITS];
      actual[0] = trace_spike[lane];
      if (actual !== row) report_difference;
      if (row[0]) begin
        if (spikes_due == spikes_seen + 1024) $fatal(1, "FAIL: step %0d: 1024 spikes are waiting to leave", step);
        due[spikes_due[9:0]] = {row[POPULATION_AT+:16], row[NEURON_AT+:INDEX_BITS]};
        spikes_due = spikes_due + 1;
      end
      updates = updates + 1;
      rows = rows + 1;
    end
  endtask

  task check_spike;
    begin
      if (spikes_seen == spikes_due || {population, spike_neuron} !== due[spikes_seen[9:0]])
        $fatal(1, "FAIL: step %0d: population %0d, neuron %0d on the spike port is not the spike that is due",
               step, population, spike_neuron);
      spikes_seen = spikes_seen + 1;
    end
  endtask

  function [8*16-1:0] phase_name(input integer code);
    case (code)
      0: phase_name = "fetch";
      1: phase_name = "accumulate";
      2: phase_name = "update";
      3: phase_name = "output";
      4: phase_name = "stall";
      default: phase_name = "overhead";
    endcase
  endfunction

  // A row of steps.mem: the cycles of each phase, then the queue's depth, 32 bits each.
  function [31:0] predicted(input integer column);
    predicted = prediction[32*(PHASES-column)+:32];
  endfunction

  task begin_run;
    begin
      stimulus = open("stimulus.mem");
      expected = open("expected.mem");
      predictions = open("steps.mem");
      if (record != 0) begin
        counts = $fopen("cycles.csv", "w");
        $fdisplay(counts, "step,cycles,fetch,accumulate,update,output,stall,overhead,queue_depth");
      end
      step = -1;
      {rows, beats, total_cycles, waited, spikes_due, spikes_seen, holding, refused, running} = 0;
      allowed = {32'd0, patience} + 4 * GROUPS + 8;
    end
  endtask

  task close_files;
    begin
      $fclose(stimulus);
      $fclose(expected);
      $fclose(predictions);
      if (record != 0) $fclose(counts);
    end
  endtask

  // The run begins again from a reset, so a core that leans on its power-up values fails.
  task interrupt;
    begin
      resets = resets + 1;
      close_files;
      begin_run;
      {rst, start, in_valid} <= 3'b100;
    end
  endtask

  task begin_step;
    begin
      running = 1'b1;
      step = step + 1;
      read(predictions, "steps.mem");
      prediction = row;
      if (prediction >> (32 * PHASES + 32) != 0) $fatal(1, "FAIL: row %0d of steps.mem is too wide", step);
      length = 0;
      for (i = 0; i < PHASES; i = i + 1) begin
        length = length + {32'd0, predicted(i)};
        counted[i] = 0;
      end
      allowed = {32'd0, patience} + 4 * length;
      {waited, updates, ends} = 0;
    end
  endtask

  task end_step;
    begin
      if (updates != NEURONS) $fatal(1, "FAIL: step %0d: updates expected %0d, actual %0d", step, NEURONS, updates);
      if (ends != LOADS) $fatal(1, "FAIL: step %0d: inputs read expected %0d, actual %0d", step, LOADS, ends);
      if (spikes_seen != spikes_due) $fatal(1, "FAIL: step %0d: a spike never left the spike port", step);
      total_cycles = total_cycles + waited;
      if (record != 0)
        $fdisplay(counts, "%0d,%0d,%0d,%0d,%0d,%0d,%0d,%0d,%0d", step, waited, counted[0], counted[1], counted[2],
                  counted[3], counted[4], counted[5], queued);
      for (i = 0; i < PHASES && check_cycles != 0; i = i + 1) begin
        if (counted[i] !== predicted(i) && !(jitter != 0 && (i == SENDING || i == STALLED)))
          $fatal(1, "FAIL: step %0d: %0s cycles expected %0d, actual %0d",
                 step, phase_name(i), predicted(i), counted[i]);
      end
      if (check_cycles != 0 && queued !== predicted(PHASES))
        $fatal(1, "FAIL: step %0d: queue depth expected %0d, actual %0d", step, predicted(PHASES), queued);
      {running, waited} = 0;
    end
  endtask

  task end_run;
    begin
      if (steps == STEPS) begin
        expect_end(expected, "expected.mem");
        expect_end(predictions, "steps.mem");
      end
      close_files;
      if (flood != 0 && check_cycles != 0) begin
        {flooding, beats, waited} = {1'b1, 128'd0};
        {rst, start, in_valid} <= 3'b100;
      end else pass;
    end
  endtask

  task pass;
    begin
      $write("PASS: %0d of %0d steps, %0d updates and %0d spikes match; ", steps, STEPS, rows, spikes_seen);
      if (check_cycles == 0) $display("%0d cycles, not checked", total_cycles);
      else if (jitter != 0) $display("%0d cycles, as predicted but for waiting", total_cycles);
      else $display("%0d cycles, as predicted at every step", total_cycles);
      over = 1'b1;
      $finish;
    end
  endtask

  // Fills the queue with events of the first input. One more must raise overflow, and only a reset may lower it.
  task flood_queue;
    begin
      if (overflow !== (beats > DEPTH))
        $fatal(1, "FAIL: overflow is %0d after %0d events into a queue of %0d", overflow, beats, DEPTH);
      if (waited > allowed + 4 * DEPTH) $fatal(1, "FAIL: the core stopped taking events after %0d", beats);
      if (in_valid && in_ready) beats = beats + 1;
      beat <= 1;
      in_valid <= !flooded;
      if (flooded) pass;
      else if (beats == DEPTH + 4) begin
        {flooded, beats, waited} = {1'b1, 128'd0};
        {rst, start, in_valid} <= 3'b100;
      end
    end
  endtask

  // The first step after a reset needs no clear, though a design of its own kind may ask for one.
  function clears(input integer next);
    clears = next % SAMPLE_STEPS == 0 && !(next == 0 && resets[1] && check_cycles != 0);
  endfunction

  // Whether the host goes ahead in this cycle. The odds change with the step, to give both short and long waits.
  function willing(input [2:0] dice);
    willing = jitter == 0 || dice < (step % 3 == 0 ? 3'd4 : step % 3 == 1 ? 3'd1 : 3'd6);
  endfunction

  task drive_ports;
    begin
      noise = noise * 1664525 + 1013904223;
      starting = willing(noise[31:29]);
      start <= starting;
      clear <= starting ? clears(step + 1) : noise[22];
      // In every other step the host waits to see a spike before it takes one, as a receiver may.
      spike_ready <= willing(noise[28:26]) && (jitter == 0 || step[0] || spike_valid);
      if (!holding && running && beats != BEATS && ends != LOADS) begin
        if (willing(noise[25:23])) begin
          read(stimulus, "stimulus.mem");
          beat <= row;
          beats = beats + 1;
          holding = 1'b1;
        end else allowed = allowed + 1;
      end
      if (!holding && jitter != 0) beat <= {(ROW / 8) {noise[21:14]}};
      in_valid <= holding;
      // The cycles in which the host keeps the core waiting do not count against the core.
      if (refused || (ready && !start)) allowed = allowed + 1;
    end
  endtask

  initial begin
    if ($value$plusargs("steps=%d", steps) && (steps >= 1 && steps <= STEPS) !== 1'b1)
      $fatal(1, "FAIL: STEPS must be in 1 ... %0d", STEPS);
    if ($value$plusargs("cycles=%d", check_cycles) && check_cycles !== 0) check_cycles = 1;
    if ($value$plusargs("jitter=%d", jitter) && jitter !== 0) jitter = 1;
    if ($value$plusargs("flood=%d", flood) && flood !== 0) flood = 1;
    if ($value$plusargs("record=%d", record) && record !== 0) record = 1;
    if ($value$plusargs("patience=%d", patience) && (patience >= 0) !== 1'b1)
      $fatal(1, "FAIL: PATIENCE must be a count");
    verify("program.mem", PROGRAM_BYTES, PROGRAM_CHECKSUM);
    if (DENSE == 0) verify("rows.mem", ROWS_BYTES, ROWS_CHECKSUM);
    verify("synapses.mem", SYNAPSES_BYTES, SYNAPSES_CHECKSUM);
    verify("registers.mem", REGISTERS_BYTES, REGISTERS_CHECKSUM);
    verify("stimulus.mem", STIMULUS_BYTES, STIMULUS_CHECKSUM);
    begin_run;
  end

  always @(posedge clk) begin
    if (rst) begin
      if (waited == 2) {rst, start, clear} <= {2'b01, clears(0)};
    end else if (flooding && !over) flood_queue;
    else if (!over) begin
      if (^{ready, in_ready, spike_valid, trace_valid, overflow} === 1'bx || (check_cycles != 0 && ^phase === 1'bx))
        $fatal(1, "FAIL: step %0d: X or Z on ready, in_ready, spike_valid, trace_valid, overflow or phase", step);
      if (check_cycles != 0 && phase > 3'd5) $fatal(1, "FAIL: step %0d: phase %0d does not exist", step, phase);
      if (overflow) $fatal(1, "FAIL: step %0d: the spike queue overflowed. Raise target.queue_depth", step);
      if (waited > allowed) $fatal(1, "FAIL: step %0d: the core gave no answer in %0d cycles", step, allowed);
      // A loop with a fixed bound would be unrolled, at several times the compile time.
      for (lane = 0; trace_valid >> lane != 0; lane = lane + 1) if (trace_valid[lane]) check_update;
      if (refused && {spike_valid, population, spike_neuron} !== {1'b1, refused_spike})
        $fatal(1, "FAIL: step %0d: the spike port changed while it waited for spike_ready", step);
      {refused, refused_spike} = {spike_valid && !spike_ready, population, spike_neuron};
      if (spike_valid && spike_ready) check_spike;
      if (in_valid && in_ready) begin
        holding = 1'b0;
        if (beat[BEAT_END_AT]) ends = ends + 1;
      end
      // Resets come at points spread over the first step, and last while a spike waits. The whole step runs between
      // two points, so that what one reset left behind shows before the next can clear it.
      if (jitter != 0 && step == 0 && running && resets <= 2 * RESET_POINTS
          && (resets[0] ? ready : resets == 2 * RESET_POINTS ? refused : waited * 2 * RESET_POINTS > length * resets))
        interrupt;
      else begin
        if (ready && running) end_step;
        if (!running && step + 1 == steps) end_run;
        else if (ready && start) begin_step;
        if (running) counted[phase] = counted[phase] + 1;
        drive_ports;
      end
    end
    waited = waited + 1;
  end
endmodule
`default_nettype wire
