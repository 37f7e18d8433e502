# make [SIM=icarus|verilator]   runs the testbench against the design in core_dut.v: your model and the directed
#                               model, each without and with back-pressure
#     SOURCES="a.v b.v"   your design's files in place of the reference
#     FLAGS=...           more options for the compiler
#     STEPS=100           only the first steps of your model
#     CYCLES=0            do not check cycles: for a design with timing of its own
#     JITTER=0 or 1       only without, or only with, back-pressure
#     DIRECTED=0          only your model: for a design whose sizes or memories are fixed, as those of netlist.v are
#     PATIENCE=10000      the cycles to wait for a step, beyond four times its predicted length
#     BUILD=DIR           keep the simulator's files, which are otherwise temporary
# make lint    Verilator's lint, with every warning on
# make synth   Yosys; it fails on a latch, and writes netlist.v for make DESIGN=netlist.v
SIM ?= icarus
SOURCES = bitspike_core.v bitspike_queue.v bitspike_sums.v bitspike_ram.v bitspike_rom.v \
	bitspike_neuron.v bitspike_decay.v bitspike_fit.v
FLAGS =
STEPS =
CYCLES = 1
JITTER = 0 1
DIRECTED = $(if $(filter %netlist.v,$(DESIGN)),0,1)
PATIENCE = 10000
BUILD =

DESIGN = core_dut.v $(SOURCES)
OPTIONS = +cycles=$(CYCLES) +patience=$(PATIENCE)

build_icarus = iverilog -g2012 -s core_tb -o "$$dir/core_tb" $(FLAGS) core_tb.v $(DESIGN)
run_icarus = vvp -n "$$dir/core_tb"

# Verilator has no X or Z, so it is told to put random bits in their place.
build_verilator = verilator --binary -j 0 -Wno-fatal -Werror-MODDUP --no-MMD --timescale 1ns/1ps --x-assign unique \
	--x-initial unique -MAKEFLAGS VM_PARALLEL_BUILDS=0 -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS OPT_GLOBAL=-O1 \
	--top-module core_tb --Mdir "$$dir" -o core_tb $(FLAGS) core_tb.v $(DESIGN) > "$$dir/build.log"
run_verilator = "$$dir/core_tb" +verilator+rand+reset+2 +verilator+seed+1

# Builds the bench in the current folder and runs it for each JITTER. $1 names the model, and $2 has more options.
# A pass needs both the exit status and the bench's PASS line: a design that calls $finish has the first only.
simulate = mkdir -p "$$dir" && $(build_$(SIM)) && for jitter in $(JITTER); do \
	run="$1, JITTER=$$jitter"; $(run_$(SIM)) $(OPTIONS) $2 +jitter=$$jitter +record=$$record > "$$dir/run.log" 2>&1; \
	status=$$?; record=0; sed "s/^PASS/$$run/" "$$dir/run.log"; \
	test $$status = 0 || { echo "FAIL: $$run"; exit 1; }; \
	line=$$(grep '^PASS: [1-9][0-9]* of [0-9]* steps, ' "$$dir/run.log") \
	|| { echo "FAIL: $$run: the simulation ended before the testbench did"; exit 1; }; \
	verdict=$${verdict:-$$line}; done

# The directed model runs in a temporary folder beside this one, which links to the files here and, over them, to those
# in directed/. So a design finds its parameters and images by their usual names, and relative paths still hold.
enter_directed = links=$$(mktemp -d "$$(pwd -P)/../.directed.XXXXXX") && ln -s "$$PWD"/* "$$links" \
	&& ln -sf "$$PWD"/directed/* "$$links" && cd -P "$$links" && dir="$$dir/directed"

# Prints what DESIGN is. Files are matched by checksum and size, so a copy of a reference file counts as that file.
name_design = cksum -- $(DESIGN) 2> /dev/null | awk \
	-v used="$$(grep -Eqs '^[[:space:]]*bitspike_core([[:space:]\#]|$$)' -- $(DESIGN) && echo 1)" ' \
	{ sum = $$1 " " $$2; sub(/^[0-9]+ [0-9]+ /, "") } \
	FILENAME == "reference.cksum" { known[sum] = $$0; absent[sum] = $$0 != "core_dut.v"; next } \
	{ all = all " " $$0; if (sum in known) { absent[sum] = 0; ours++ } else own = own " " $$0 } \
	END { for (sum in absent) if (absent[sum]) used = 0; \
		if (used && !own) print "the untouched Bitspike reference core, NOT a design of yours"; \
		else if (used) print "the untouched Bitspike reference core, which is still instantiated, NOT a core in" own; \
		else if (own) print substr(own, 2) (ours ? " (changed or new), with " ours " of the reference files" : ""); \
		else print substr(all, 2) " and the files that FLAGS adds" }' reference.cksum -

LEFT_OUT = $(strip $(if $(filter 0,$(DIRECTED)),no directed model;) $(if $(filter-out 0,$(JITTER)),,no back-pressure;) \
	$(if $(filter 0,$(JITTER)),,only with back-pressure;))

.PHONY: test lint synth

test:
	$(if $(filter ghdl,$(SIM)),$(error SIM=ghdl: the core has no VHDL bench. Use SIM=icarus or SIM=verilator))
	$(if $(build_$(SIM)),,$(error SIM=$(SIM) cannot run this core. Use SIM=icarus or SIM=verilator))
	$(if $(filter-out 0 1,$(or $(strip $(JITTER)),none) $(DIRECTED)),$(error JITTER and DIRECTED must be 0 or 1))
	@links= scratch= verdict= record=1 && trap 'rm -rf "$$links" "$$scratch"' EXIT && trap 'exit 1' HUP INT TERM \
	&& $(if $(BUILD),mkdir -p "$(BUILD)" && dir=$$(cd "$(BUILD)" && pwd),scratch=$$(mktemp -d) && dir=$$scratch) \
	&& ulimit -c 0 && rm -f cycles.csv && design=$$($(name_design)) \
	&& origin=$$(sed -n 's|^// Synthesized from \(.*\)|, synthesized from \1|p' -- $(DESIGN) 2> /dev/null; true) \
	&& $(call simulate,your model,$(STEPS:%=+steps=%)) \
	&& $(if $(filter 0,$(DIRECTED)),true,$(enter_directed) && $(call simulate,the directed model)) \
	&& partial=$$(echo "$$verdict" | awk '$$2 != $$4 { printf " only the first steps;" } \
		/not checked/ { printf " no cycle counts;" }')"$(if $(LEFT_OUT), $(LEFT_OUT))" \
	&& scope=$${partial:+PARTIAL RUN:$${partial%;}} \
	&& printf '%s. %s. Design: %s.\n' "$$verdict" "$${scope:-The directed model and back-pressure pass too}" "$$design$$origin"

lint:
	verilator --lint-only -Wall --top-module core_dut $(DESIGN)

# Memories stay whole, for your flow to map.
synth:
	yosys -q -p 'read_verilog -defer $(DESIGN); hierarchy -top core_dut; proc; flatten; check -assert' \
		-p 'select -assert-none t:$$*latch* t:$$sr; synth -run :fine; opt -fast -full; techmap; opt -fast' \
		-p 'tee -o synth.txt stat; write_verilog -noattr netlist.v'
	@design=$$($(name_design)) && printf '// Synthesized from %s\n' "$$design" >> netlist.v
	@echo 'No latches. The cell counts are in synth.txt.'
