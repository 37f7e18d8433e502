// Written by Bitspike for these vectors. Do not edit.
task describe_fields;
  begin
    describe(0, "step", 32, 1'b0, 0);
    describe(1, "reset", 1, 1'b0, 0);
    describe(2, "input", 8, 1'b1, 0);
    describe(3, "v", 8, 1'b1, 0);
    describe(4, "spike", 1, 1'b0, 0);
  end
endtask

adapter dut (
    .clk_i(clk), .rst_ni(rst_n), .valid_i(row_valid), .ready_o(row_ready), .valid_o(answer_valid),
    .reset_i(stimulus[64*1+:1]),
    .input_i(stimulus[64*2+:8]),
    .v_o(answer[64*0+:8]),
    .spike_o(answer[64*1+:1])
);
