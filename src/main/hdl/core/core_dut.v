// The adapter between the testbench and a core, and the top level for lint and synthesis.
// To test your own core, put it in place of bitspike_core below; bitspike_core.v describes each port.
// If its timing differs from the reference core's, run with CYCLES=0 and tie off phase_o and queued_o.
`default_nettype none
module core_dut (
    clk_i, rst_i, start_i, clear_i, ready_o, in_valid_i, in_ready_o, in_end_i, in_index_i, in_value_i, population_o,
    spike_valid_o, spike_ready_i, spike_neuron_o, trace_valid_o, trace_neuron_o, trace_u_o, trace_v_o, trace_ref_o,
    trace_spike_o, phase_o, queued_o, overflow_o
);
  `include "core_parameters.vh"

  input wire clk_i, rst_i, start_i, clear_i, in_valid_i, in_end_i, spike_ready_i;
  input wire [INDEX_BITS-1:0] in_index_i;
  input wire [VALUE_BITS-1:0] in_value_i;
  output wire ready_o, in_ready_o, spike_valid_o, overflow_o;
  output wire [15:0] population_o;
  output wire [INDEX_BITS-1:0] spike_neuron_o, trace_neuron_o;
  output wire [LANES-1:0] trace_valid_o, trace_spike_o;
  output wire [LANES*U_WIDTH-1:0] trace_u_o;
  output wire [LANES*V_WIDTH-1:0] trace_v_o;
  output wire [LANES*REFRACTORY_BITS-1:0] trace_ref_o;
  output wire [2:0] phase_o;
  output wire [31:0] queued_o;

  bitspike_core #(
      .LANES(LANES), .DENSE(DENSE), .QUEUE_BITS(QUEUE_BITS), .INPUTS(INPUTS), .SOURCES(SOURCES),
      .LONGEST_DELAY(LONGEST_DELAY), .RESET_EVERY(RESET_EVERY), .INSTRUCTIONS(INSTRUCTIONS), .ROWS(ROWS),
      .SYNAPSE_WORDS(SYNAPSE_WORDS), .REGISTER_WORDS(REGISTER_WORDS), .GROUPS(GROUPS), .FOLD_GROUPS(FOLD_GROUPS),
      .INDEX_BITS(INDEX_BITS), .VALUE_BITS(VALUE_BITS), .WEIGHT_BITS(WEIGHT_BITS), .TARGET_BITS(TARGET_BITS),
      .START_BITS(START_BITS), .LENGTH_BITS(LENGTH_BITS), .SUM_BITS(SUM_BITS), .ACC_BITS(ACC_BITS), .U_BITS(U_BITS),
      .V_BITS(V_BITS), .DECAY_BITS(DECAY_BITS), .VTH_BITS(VTH_BITS), .REFRACTORY_BITS(REFRACTORY_BITS),
      .SIGNED(SIGNED), .SHIFT(SHIFT), .DECAY_U_OFFSET(DECAY_U_OFFSET), .ROUNDING(ROUNDING), .LEAK(LEAK),
      .ACC_OVERFLOW(ACC_OVERFLOW), .U_OVERFLOW(U_OVERFLOW), .DRIVE_OVERFLOW(DRIVE_OVERFLOW), .V_OVERFLOW(V_OVERFLOW),
      .THRESHOLD_RULE(THRESHOLD_RULE), .CURRENT_TIMING(CURRENT_TIMING),
      .PROGRAM_IMAGE("program.mem"), .ROW_IMAGE("rows.mem"), .SYNAPSE_IMAGE("synapses.mem"),
      .REGISTER_IMAGE("registers.mem")
  ) i_core (
      .clk_i(clk_i), .rst_i(rst_i), .start_i(start_i), .clear_i(clear_i), .ready_o(ready_o), .in_valid_i(in_valid_i),
      .in_ready_o(in_ready_o), .in_end_i(in_end_i), .in_index_i(in_index_i), .in_value_i(in_value_i),
      .population_o(population_o), .spike_valid_o(spike_valid_o), .spike_ready_i(spike_ready_i),
      .spike_neuron_o(spike_neuron_o), .trace_valid_o(trace_valid_o), .trace_neuron_o(trace_neuron_o),
      .trace_u_o(trace_u_o), .trace_v_o(trace_v_o), .trace_ref_o(trace_ref_o), .trace_spike_o(trace_spike_o),
      .phase_o(phase_o), .queued_o(queued_o), .overflow_o(overflow_o)
  );
endmodule
`default_nettype wire
