# make [SIM=icarus|verilator]   runs the testbench against the design in core_dut.v: your model and the directed
#                               model, each without and with back-pressure
#     SOURCES="a.v b.v"   your design's files in place of the reference
#     FLAGS=...           more options for the compiler
#     STEPS=100           only the first steps of your model
#     CYCLES=0            do not check cycles, the queue or a first step without clear_i: for a design with timing of its own
#     JITTER=0 or 1       only without, or only with, back-pressure
#     DIRECTED=0          only your model: for a design whose sizes or memories are fixed, as those of netlist.v are
#     PATIENCE=10000      the cycles to wait for a step, beyond four times its predicted length
#     BUILD=DIR           keep the simulator's files, which are otherwise temporary
# make lint    Verilator's lint, with every warning on
# make synth   Yosys; it fails on a latch, leaves memories whole, and writes netlist.v for make DESIGN=netlist.v
include common.mk

SOURCES = bitspike_core.v bitspike_queue.v bitspike_sums.v bitspike_ram.v bitspike_rom.v \
	bitspike_neuron.v bitspike_decay.v bitspike_fit.v
STEPS =
CYCLES = 1
JITTER = 0 1
DIRECTED = $(if $(filter %netlist.v,$(DESIGN)),0,1)
PATIENCE = 10000

DESIGN = core_dut.v $(SOURCES)
OPTIONS = +cycles=$(CYCLES) +patience=$(PATIENCE)

TOP = core_tb
BENCH = core_tb.v
VERILATOR_FLAGS = --no-MMD -MAKEFLAGS VM_PARALLEL_BUILDS=0 -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS OPT_GLOBAL=-O1
REFERENCE_NAME = Bitspike's own reference core
REFERENCE_MODULE = bitspike_core
REFERENCE_FILES = ^bitspike_

# Builds the bench in the current folder and runs it for each JITTER. $1 names the model, and $2 has more options.
simulate = mkdir -p "$$dir" && $(build_$(SIM)) && for jitter in $(JITTER); do run="$1, JITTER=$$jitter"; \
	$(call run_bench,$(OPTIONS) $2 +jitter=$$jitter +record=$$record); record=0; verdict=$${verdict:-$$line}; done \
	$(if $(findstring +steps,$2),,&& { $(call weigh,.,$1); })

# The directed model runs in a temporary folder beside this one, which links to the files here and, over them, to those
# in directed/. So a design finds its parameters and images by their usual names, and relative paths still hold.
enter_directed = links=$$(mktemp -d "$$(pwd -P)/../.directed.XXXXXX") && ln -s "$$PWD"/* "$$links" \
	&& ln -sf "$$PWD"/directed/* "$$links" && cd -P "$$links" && dir="$$dir/directed"

LEFT_OUT = $(strip $(if $(filter 0,$(DIRECTED)),no directed model;) $(if $(filter-out 0,$(JITTER)),,no back-pressure;) \
	$(if $(filter 0,$(JITTER)),,only with back-pressure;))

.PHONY: test lint synth

test:
	$(if $(filter ghdl,$(SIM)),$(error SIM=ghdl: the core has no VHDL bench. Use SIM=icarus or SIM=verilator))
	$(if $(build_$(SIM)),,$(error SIM=$(SIM) cannot run this core. Use SIM=icarus or SIM=verilator))
	$(if $(filter-out 0 1,$(or $(strip $(JITTER)),none) $(DIRECTED)),$(error JITTER and DIRECTED must be 0 or 1))
	@$(begin) && verdict= record=1 && rm -f cycles.csv && $(name_design) \
	&& origin=$$(sed -n 's|^// Synthesized from \(.*\)|, synthesized from \1|p' -- $(DESIGN) 2> /dev/null; true) \
	&& $(call simulate,your model,$(STEPS:%=+steps=%)) \
	&& $(if $(filter 0,$(DIRECTED)),true,$(enter_directed) && $(call simulate,the directed model,+flood=1)) \
	&& partial=$$(echo "$$verdict" | awk '$$2 != $$4 { printf " only the first steps;" } \
		/not checked/ { printf " no cycle counts;" }')"$(if $(LEFT_OUT), $(LEFT_OUT))" \
	&& scope=$${partial:+PARTIAL RUN:$${partial%;}} \
	&& printf '%s. %s. Design: %s.\n' "$${word:-PASS}$${verdict#PASS}" "$${scope:-The directed model and back-pressure pass too}" "$$design$$origin"

lint:
	verilator --lint-only -Wall --top-module core_dut $(DESIGN)

# Memories stay whole, for your flow to map.
synth:
	yosys -q -p 'read_verilog -defer $(DESIGN); hierarchy -top core_dut; proc; flatten; check -assert' \
		-p 'select -assert-none t:$$*latch* t:$$sr; synth -run :fine; opt -fast -full; techmap; opt -fast' \
		-p 'tee -o synth.txt stat; write_verilog -noattr netlist.v'
	@$(name_design) && printf '// Synthesized from %s\n' "$$design" >> netlist.v
	@echo 'No latches. The cell counts are in synth.txt.'
