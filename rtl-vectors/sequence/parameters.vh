// Written by Bitspike for these vectors. Do not edit.
`ifndef BS_ROWS
`define BS_ROWS 4096
`define BS_INPUTS 3
`define BS_OUTPUTS 2
`define BS_SEQUENCE 1
`define BS_RESET_WIDTH 1
`define BS_INPUT_WIDTH 8
`define BS_V_WIDTH 8
`define BS_SPIKE_WIDTH 1
`define BS_CHECKSUM 64'h4890314045d82e10
`define BS_PARAMETERS 
`endif
