// Written by Bitspike for these vectors. Do not edit.
task describe_fields;
  begin
    describe(0, "decay_u", 12, 1'b0, 0);
    describe(1, "decay_v", 13, 1'b0, 0);
    describe(2, "vth_mant", 17, 1'b0, 0);
    describe(3, "bias_mant", 13, 1'b1, 0);
    describe(4, "bias_exp", 3, 1'b0, 0);
    describe(5, "refractory_delay", 7, 1'b0, 0);
    describe(6, "reset", 2, 1'b0, 0);
    describe(7, "v_reset", 24, 1'b1, 0);
    describe(8, "v_min", 24, 1'b1, 0);
    describe(9, "v_max", 24, 1'b1, 0);
    describe(10, "u", 25, 1'b1, 0);
    describe(11, "v", 24, 1'b1, 0);
    describe(12, "ref", 6, 1'b0, 0);
    describe(13, "acc", 64, 1'b1, 0);
    describe(14, "u_next", 25, 1'b1, 0);
    describe(15, "v_next", 24, 1'b1, 0);
    describe(16, "ref_next", 6, 1'b0, 0);
    describe(17, "spike", 1, 1'b0, 0);
  end
endtask

adapter dut (
    .clk_i(clk), .rst_ni(rst_n), .valid_i(row_valid), .ready_o(row_ready), .valid_o(answer_valid),
    .decay_u_i(stimulus[64*0+:12]),
    .decay_v_i(stimulus[64*1+:13]),
    .vth_mant_i(stimulus[64*2+:17]),
    .bias_mant_i(stimulus[64*3+:13]),
    .bias_exp_i(stimulus[64*4+:3]),
    .refractory_delay_i(stimulus[64*5+:7]),
    .reset_i(stimulus[64*6+:2]),
    .v_reset_i(stimulus[64*7+:24]),
    .v_min_i(stimulus[64*8+:24]),
    .v_max_i(stimulus[64*9+:24]),
    .u_i(stimulus[64*10+:25]),
    .v_i(stimulus[64*11+:24]),
    .ref_i(stimulus[64*12+:6]),
    .acc_i(stimulus[64*13+:64]),
    .u_o(answer[64*0+:25]),
    .v_o(answer[64*1+:24]),
    .ref_o(answer[64*2+:6]),
    .spike_o(answer[64*3+:1])
);
