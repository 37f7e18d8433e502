# make [SIM=icarus|verilator]   runs the testbench against the design in core_dut.v
#     SOURCES="a.v b.v"   your design's files in place of the reference
#     FLAGS=...           more options for the compiler
#     STEPS=100           only the first steps
#     CYCLES=0            do not check cycles: for a design with timing of its own
#     JITTER=1            hold back inputs and spike_ready at random
#     PATIENCE=10000      the cycles to wait for a step, beyond four times its predicted length
#     BUILD=DIR           keep the simulator's files, which are otherwise temporary
# make lint    Verilator's lint, with every warning on
# make synth   Yosys; it fails on a latch, and writes netlist.v for make DESIGN=netlist.v
SIM = icarus
SOURCES = bitspike_core.v bitspike_queue.v bitspike_sums.v bitspike_ram.v bitspike_rom.v \
	bitspike_neuron.v bitspike_decay.v bitspike_fit.v
FLAGS =
STEPS =
CYCLES = 1
JITTER = 0
PATIENCE = 10000
BUILD =

DESIGN = core_dut.v $(SOURCES)
OPTIONS = $(STEPS:%=+steps=%) +cycles=$(CYCLES) +jitter=$(JITTER) +patience=$(PATIENCE)

build_icarus = iverilog -g2012 -s core_tb -o "$$dir/core_tb" $(FLAGS) core_tb.v $(DESIGN)
run_icarus = vvp -n "$$dir/core_tb"

# Verilator has no X or Z, so it is told to put random bits in their place.
build_verilator = verilator --binary -j 0 -Wno-fatal --no-MMD --timescale 1ns/1ps --x-assign unique \
	--x-initial unique -MAKEFLAGS VM_PARALLEL_BUILDS=0 -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS OPT_GLOBAL=-O1 \
	--top-module core_tb --Mdir "$$dir" -o core_tb $(FLAGS) core_tb.v $(DESIGN) > "$$dir/build.log"
run_verilator = "$$dir/core_tb" +verilator+rand+reset+2 +verilator+seed+1

.PHONY: test lint synth

# A pass needs both the exit status and the PASS line: a design that calls $finish has the first only.
test:
	$(if $(build_$(SIM)),,$(error SIM=$(SIM) cannot run this core. Use SIM=icarus or SIM=verilator))
	@$(if $(BUILD),dir="$(BUILD)" && mkdir -p "$$dir",dir=$$(mktemp -d) && trap 'rm -rf "$$dir"' EXIT) \
	&& ulimit -c 0 && rm -f cycles.csv && $(build_$(SIM)) \
	&& { $(run_$(SIM)) $(OPTIONS) > "$$dir/run.log" 2>&1; status=$$?; cat "$$dir/run.log"; test $$status = 0; } \
	&& { grep -q '^PASS' "$$dir/run.log" || { echo 'FAIL: the simulation ended before the testbench did'; false; }; }

lint:
	verilator --lint-only -Wall --top-module core_dut $(DESIGN)

# Memories stay whole, for your flow to map.
synth:
	yosys -q -p 'read_verilog -defer $(DESIGN); hierarchy -top core_dut; proc; flatten; check -assert' \
		-p 'select -assert-none t:$$*latch* t:$$sr; synth -run :fine; opt -fast -full; techmap; opt -fast' \
		-p 'tee -o synth.txt stat; write_verilog -noattr netlist.v'
	@echo 'No latches. The cell counts are in synth.txt.'
