// Written by Bitspike for these vectors. Do not edit.
task describe_fields;
  begin
    describe(0, "decay_u", 9, 1'b0, 0);
    describe(1, "decay_v", 9, 1'b0, 0);
    describe(2, "vth_mant", 15, 1'b0, 0);
    describe(3, "bias_mant", 13, 1'b1, 0);
    describe(4, "bias_exp", 3, 1'b0, 0);
    describe(5, "refractory_delay", 5, 1'b0, 0);
    describe(6, "reset", 2, 1'b0, 0);
    describe(7, "v_reset", 16, 1'b1, 0);
    describe(8, "v_min", 16, 1'b1, 0);
    describe(9, "v_max", 16, 1'b1, 0);
    describe(10, "u", 16, 1'b1, 0);
    describe(11, "v", 16, 1'b1, 0);
    describe(12, "ref", 4, 1'b0, 0);
    describe(13, "acc", 16, 1'b1, 0);
    describe(14, "u_next", 16, 1'b1, 0);
    describe(15, "v_next", 16, 1'b1, 0);
    describe(16, "ref_next", 4, 1'b0, 0);
    describe(17, "spike", 1, 1'b0, 0);
  end
endtask

adapter dut (
    .clk_i(clk), .rst_ni(rst_n), .valid_i(row_valid), .ready_o(row_ready), .valid_o(answer_valid),
    .decay_u_i(stimulus[64*0+:9]),
    .decay_v_i(stimulus[64*1+:9]),
    .vth_mant_i(stimulus[64*2+:15]),
    .bias_mant_i(stimulus[64*3+:13]),
    .bias_exp_i(stimulus[64*4+:3]),
    .refractory_delay_i(stimulus[64*5+:5]),
    .reset_i(stimulus[64*6+:2]),
    .v_reset_i(stimulus[64*7+:16]),
    .v_min_i(stimulus[64*8+:16]),
    .v_max_i(stimulus[64*9+:16]),
    .u_i(stimulus[64*10+:16]),
    .v_i(stimulus[64*11+:16]),
    .ref_i(stimulus[64*12+:4]),
    .acc_i(stimulus[64*13+:16]),
    .u_o(answer[64*0+:16]),
    .v_o(answer[64*1+:16]),
    .ref_o(answer[64*2+:4]),
    .spike_o(answer[64*3+:1])
);
