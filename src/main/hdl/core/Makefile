# make [SIM=icarus|verilator]   run the testbench; it also takes STEPS=N, CYCLES=0, JITTER=1 and PATIENCE=N
# make lint                     Verilator's lint, with every warning on
# make synth                    Yosys; fails on a latch
# SOURCES lists the design under core_dut.v. BUILD=DIR keeps the build, which is otherwise temporary.
SIM ?= icarus
SOURCES ?= bitspike_core.v bitspike_queue.v bitspike_sums.v bitspike_ram.v bitspike_rom.v \
	bitspike_neuron.v bitspike_decay.v bitspike_fit.v
DESIGN = core_dut.v $(SOURCES)
OPTIONS = $(STEPS:%=+steps=%) $(CYCLES:%=+cycles=%) $(JITTER:%=+jitter=%) $(PATIENCE:%=+patience=%)

build_icarus = iverilog -g2012 -s core_tb -o "$$dir/core_tb" core_tb.v $(DESIGN)
run_icarus = vvp -n "$$dir/core_tb"
build_verilator = verilator --binary -j 0 --no-MMD --top-module core_tb --Mdir "$$dir" -o core_tb \
	$(VERILATOR_FLAGS) core_tb.v $(DESIGN) > "$$dir/build.log"
run_verilator = "$$dir/core_tb"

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
	yosys -q -p 'read_verilog -defer $(DESIGN); synth -flatten -top core_dut -run :fine; check -assert' \
		-p 'select -assert-none t:$$*latch* t:$$sr; opt -fast -full; techmap; opt -fast; tee -o synth.txt stat'
	@echo 'No latches. The cell counts are in synth.txt.'
