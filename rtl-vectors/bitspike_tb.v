// Feeds every row of vectors.hex to the module in adapter.v and checks its answers, in order.
// It prints one line that starts with PASS, or stops with $fatal. Rows count from 0.
`timescale 1ns / 1ps
`include "parameters.vh"
module bitspike_tb;
  localparam integer ROWS = `BS_ROWS, INPUTS = `BS_INPUTS, OUTPUTS = `BS_OUTPUTS;
  localparam integer FIELDS = INPUTS + OUTPUTS;
  localparam SEQUENCE = `BS_SEQUENCE != 0;  // then the second field is the reset
  localparam integer IN_FLIGHT = 1024;  // rows that may await their answers
  localparam integer SHOWN = 10;        // wrong values that are printed
  localparam integer QUIET = 16;        // cycles of reset, and of silence after the last answer

  reg clk = 1'b0, rst_n = 1'b0, row_valid = 1'b0;
  wire row_ready, answer_valid;
  // Each field has a slot of 64 bits.
  reg [64*INPUTS-1:0] stimulus = 0, scanned = 0;
  wire [64*OUTPUTS-1:0] answer;

  reg [8*64-1:0] name[0:FIELDS-1];
  integer latency[0:FIELDS-1];
  reg [63:0] mask[0:FIELDS-1];
  reg is_signed[0:FIELDS-1];

  task describe(input integer field, input [8*64-1:0] its_name, input integer bits, input has_sign,
                input integer steps_late);
    begin
      name[field] = its_name;
      mask[field] = ~64'd0 >> (64 - bits);
      is_signed[field] = has_sign;
      latency[field] = steps_late;
    end
  endtask

  // The task describe_fields, and the instance of the adapter.
  `include "fields.vh"

  reg [63:0] pending[0:IN_FLIGHT*FIELDS-1];
  reg [63:0] checksum = 64'd0;
  reg [8*256-1:0] path;
  integer vectors, answers = 0, patience;
  integer taken = 0, answered = 0, waited = 0, wrong_values = 0, wrong_rows = 0, since_reset = 0;

  // Some simulators run on after $fatal until time passes.
  task stop;
    begin
      if (answers != 0) $fflush(answers);
      $fatal(1, "the test failed");
      #1;
    end
  endtask

  function signed [63:0] number(input integer field, input [63:0] bits);
    number = is_signed[field] && (bits & ~(mask[field] >> 1)) != 0 ? bits | ~mask[field] : bits;
  endfunction

  task open_files;
    integer field;
    begin
      if (!$value$plusargs("patience=%d", patience)) patience = 1000;
      if (!$value$plusargs("vectors=%s", path)) path = "vectors.hex";
      vectors = $fopen(path, "r");
      if (vectors == 0) begin
        $display("FAIL: cannot open %0s", path);
        stop;
      end
      if ($value$plusargs("answers=%s", path)) begin
        answers = $fopen(path, "w");
        if (answers == 0) begin
          $display("FAIL: cannot write %0s", path);
          stop;
        end
        for (field = 0; field < FIELDS; field = field + 1)
          $fwrite(answers, "%0s%c", name[field], field == FIELDS - 1 ? 8'd10 : ",");
      end
      if ($value$plusargs("waves=%s", path)) begin
        $dumpfile(path);
        $dumpvars(0, dut);
      end
    end
  endtask

  task offer_row;
    integer field, count, slot;
    reg [63:0] word;
    begin
      slot = taken % IN_FLIGHT * FIELDS;
      for (field = 0; field < FIELDS; field = field + 1) begin
        count = $fscanf(vectors, "%h", word);
        if (count != 1 || ^word === 1'bx) begin
          $display("FAIL row %0d: vectors.hex ends or is damaged at %0s; it should have %0d rows", taken, name[field], ROWS);
          stop;
        end
        checksum = {checksum[58:0], checksum[63:59]} + word;
        pending[slot+field] = word;
        if (field < INPUTS) scanned[64*field+:64] = word;
      end
      stimulus  = scanned;
      row_valid = 1'b1;
    end
  endtask

  task check_answer;
    integer field, slot, wrong_before;
    reg [63:0] actual;
    begin
      slot = answered % IN_FLIGHT * FIELDS;
      wrong_before = wrong_values;
      // A reset row is not compared, and after it a late output has nothing to show yet.
      since_reset = SEQUENCE && pending[slot+1][0] ? 0 : since_reset + 1;
      for (field = INPUTS; field < FIELDS; field = field + 1) begin
        actual = answer[64*(field-INPUTS)+:64] & mask[field];
        if (since_reset > latency[field] && actual !== pending[slot+field]) begin
          wrong_values = wrong_values + 1;
          if (wrong_values <= SHOWN)
            $display("FAIL row %0d: %0s expected %0d, actual %0d", answered, name[field],
                     number(field, pending[slot+field]), number(field, actual));
        end
        pending[slot+field] = actual;
      end
      if (wrong_values != wrong_before) wrong_rows = wrong_rows + 1;
      if (answers != 0)
        for (field = 0; field < FIELDS; field = field + 1)
          $fwrite(answers, "%0d%c", number(field, pending[slot+field]), field == FIELDS - 1 ? 8'd10 : ",");
      answered = answered + 1;
      waited   = 0;
    end
  endtask

  // Inputs change while the clock is low, and outputs are read just before it rises.
  task cycle;
    reg accepted;
    begin
      #4;
      accepted = rst_n && row_valid && row_ready;
      if (accepted === 1'b1) taken = taken + 1;
      if (rst_n && ^{accepted, answer_valid} === 1'bx) begin
        $display("FAIL row %0d: ready_o is %b and valid_o is %b", answered, row_ready, answer_valid);
        stop;
      end else if (rst_n && answer_valid && answered == taken) begin
        $display("FAIL row %0d: valid_o is high, but no row awaits an answer", answered);
        stop;
      end else if (rst_n && answer_valid) check_answer;
      clk = 1'b1;
      #5 clk = 1'b0;
      #1 if (accepted) row_valid = 1'b0;
    end
  endtask

  task check_end_of_file;
    integer character;
    begin
      character = $fgetc(vectors);
      while (character == 10 || character == 13 || character == 32) character = $fgetc(vectors);
      if (character != -1) begin
        $display("FAIL: vectors.hex has more than its %0d rows", ROWS);
        stop;
      end else if (checksum !== `BS_CHECKSUM) begin
        $display("FAIL: vectors.hex is not as it was exported: its checksum is %h, not %h", checksum, `BS_CHECKSUM);
        stop;
      end
    end
  endtask

  initial begin
    describe_fields;
    open_files;
    repeat (QUIET) cycle;
    rst_n = 1'b1;
    while (answered < ROWS) begin
      if (!row_valid && taken < ROWS && taken - answered < IN_FLIGHT) offer_row;
      if (waited > patience) begin
        $display("FAIL row %0d: no answer in %0d cycles", answered, patience);
        stop;
      end
      waited = waited + 1;
      cycle;
    end
    repeat (QUIET) cycle;
    check_end_of_file;
    if (wrong_rows != 0 || ROWS < 1) begin
      $display("FAIL: %0d of %0d rows differ", wrong_rows, ROWS);
      stop;
    end else begin
      $display("PASS: %0d rows match", ROWS);
      if (answers != 0) $fclose(answers);
      $finish;
    end
  end
endmodule
