# Runs the vectors against the design in adapter.v, or in adapter.vhd for GHDL.
#
#   make SIM=icarus|verilator|ghdl
#     SOURCES="a.v b.v"     your design's files in place of the reference, in the order to compile them
#     FLAGS=...             more options for the compiler
#     PATIENCE=1000         the cycles to wait for an answer
#     ANSWERS=answers.csv   write the design's answers, for bitspike check --vectors
#     WAVES=bench.vcd       write the design's signals
#     SET=.                 the folder with vectors.hex and its parameters
#     BUILD=DIR             keep the simulator's files, which are otherwise temporary
SIM ?= icarus
SOURCES = $(wildcard rtl/*.$(if $(filter ghdl,$(SIM)),vhd,v))
FLAGS =
PATIENCE = 1000
ANSWERS =
WAVES =
SET = .
BUILD =

VERILOG = bitspike_tb.v $(SOURCES) adapter.v
ARGUMENTS = "+vectors=$(SET)/vectors.hex" +patience=$(PATIENCE) \
	$(if $(ANSWERS),"+answers=$(ANSWERS)") $(if $(WAVES),"+waves=$(WAVES)")

build_icarus = iverilog -g2012 -I"$(SET)" -s bitspike_tb -o "$$dir/bench.vvp" $(FLAGS) $(VERILOG)
run_icarus = vvp -n "$$dir/bench.vvp" $(ARGUMENTS)

# Verilator has no X or Z, so it is told to put random bits in their place.
build_verilator = verilator --binary -j 0 -Wno-fatal --timescale 1ns/1ps --x-assign unique --x-initial unique \
	$(if $(WAVES),--trace) -MAKEFLAGS OPT_GLOBAL=-O0 -I"$(SET)" --top-module bitspike_tb --Mdir "$$dir" -o bench \
	$(FLAGS) $(VERILOG) > "$$dir/build.log"
run_verilator = "$$dir/bench" +verilator+rand+reset+2 +verilator+seed+1 $(ARGUMENTS)

build_ghdl = $(if $(wildcard adapter.vhd),,$(error There is no VHDL bench here. Use SIM=icarus or SIM=verilator)) \
	ghdl -a --std=08 --workdir="$$dir" $(FLAGS) "$(SET)/parameters.vhd" $(SOURCES) adapter.vhd bitspike_tb.vhd
run_ghdl = ghdl --elab-run --std=08 --workdir="$$dir" $(FLAGS) bitspike_tb "-gVECTORS=$(SET)/vectors.hex" \
	-gPATIENCE=$(PATIENCE) $(if $(ANSWERS),"-gANSWERS=$(ANSWERS)") $(if $(WAVES),"--vcd=$(WAVES)") \
	--ieee-asserts=disable-at-0

SETS = $(patsubst %/parameters.vh,%,$(wildcard ./parameters.vh */parameters.vh))

.PHONY: test

# A pass needs both the exit status and the PASS line: a design that ends the run early has the first only.
test:
	$(if $(run_$(SIM)),,$(error SIM=$(SIM) is not known. Use icarus, verilator or ghdl))
	$(if $(wildcard $(SET)/parameters.vh),,$(error There are no vectors in '$(SET)'. Give SET= one of: $(SETS)))
	@$(if $(BUILD),dir="$(BUILD)" && mkdir -p "$$dir",dir=$$(mktemp -d) && trap 'rm -rf "$$dir"' EXIT) \
	&& ulimit -c 0 && $(build_$(SIM)) \
	&& { $(run_$(SIM)) > "$$dir/run.log" 2>&1; status=$$?; cat "$$dir/run.log"; test $$status = 0; } \
	&& { grep -q '^PASS: [0-9]* rows match' "$$dir/run.log" || { echo 'FAIL: the simulation ended before the bench did'; false; }; }
