# Runs the vectors against the design in adapter.v, or in adapter.vhd for GHDL: the directed ones in unit/, if there
# are any, then those in this folder, then those in extension/ against the adapter there.
#
#   make SIM=icarus|verilator|ghdl
#     SOURCES="a.v b.v"     your design's files in place of the reference, in the order to compile them
#     FLAGS=...             more options for the compiler
#     PATIENCE=1000         the cycles to wait for an answer
#     ANSWERS=answers.csv   write the design's answers to the last set that ran, for bitspike check --vectors
#     WAVES=bench.vcd       write the design's signals in that set
#     SET=.                 only the vectors in this folder, or in the one that is named
#     BUILD=DIR             keep the simulator's files, which are otherwise temporary
SIM ?= icarus
SOURCES = $(wildcard rtl/*.$(LANGUAGE))
FLAGS =
PATIENCE = 1000
ANSWERS =
WAVES =
SET = $(EVERY_SET)
BUILD =

EVERY_SET = $(patsubst %/parameters.vh,%,$(wildcard unit/parameters.vh)) .
LANGUAGE = $(if $(filter ghdl,$(SIM)),vhd,v)
DESIGN = $(SOURCES) adapter.$(LANGUAGE)
# The set's parameters come first, since an include finds those of this folder, and the first to be read count.
VERILOG = "$$set/parameters.vh" bitspike_tb.v $(DESIGN)
ARGUMENTS = "+vectors=$$set/vectors.hex" +patience=$(PATIENCE) \
	$(if $(ANSWERS),"+answers=$(ANSWERS)") $(if $(WAVES),"+waves=$(WAVES)")

build_icarus = iverilog -g2012 -I"$$set" -s bitspike_tb -o "$$dir/bench.vvp" $(FLAGS) $(VERILOG)
run_icarus = vvp -n "$$dir/bench.vvp" $(ARGUMENTS)

# Verilator has no X or Z, so it is told to put random bits in their place.
build_verilator = verilator --binary -j 0 -Wno-fatal -Werror-MODDUP --timescale 1ns/1ps --x-assign unique \
	--x-initial unique $(if $(WAVES),--trace) -MAKEFLAGS OPT_GLOBAL=-O0 -I"$$set" --top-module bitspike_tb \
	--Mdir "$$dir" -o bench $(FLAGS) $(VERILOG) > "$$dir/build.log"
run_verilator = "$$dir/bench" +verilator+rand+reset+2 +verilator+seed+1 $(ARGUMENTS)

build_ghdl = $(if $(wildcard adapter.vhd),,$(error There is no VHDL bench here. Use SIM=icarus or SIM=verilator)) \
	ghdl -a --std=08 --workdir="$$dir" $(FLAGS) "$$set/parameters.vhd" $(DESIGN) bitspike_tb.vhd
run_ghdl = ghdl --elab-run --std=08 --workdir="$$dir" $(FLAGS) bitspike_tb "-gVECTORS=$$set/vectors.hex" \
	-gPATIENCE=$(PATIENCE) $(if $(ANSWERS),"-gANSWERS=$(ANSWERS)") $(if $(WAVES),"--vcd=$(WAVES)") \
	--ieee-asserts=disable-at-0

# Prints those of the files in $1 that are not a reference file, by their checksums.
edited = cksum -- $1 2> /dev/null | awk '{ sum = $$1 " " $$2; sub(/^[0-9]+ [0-9]+ /, "") } \
	FILENAME == "reference.cksum" { known[sum]; next } !(sum in known) { printf "%s%s", gap, $$0; gap = " " }' reference.cksum -

# Succeeds if the design holds all of the reference RTL, untouched, and instantiates it.
holds_reference = grep -Eqs '(^[[:space:]]*|work\.)bitspike_(neuron|extension)([[:space:]\#]|$$)' -- $(DESIGN) \
	&& cksum -- $(DESIGN) 2> /dev/null | awk 'FILENAME != "reference.cksum" { delete needed[$$1 " " $$2] } \
	FILENAME == "reference.cksum" && $$3 ~ /^rtl\/.*\.$(LANGUAGE)$$/ { needed[$$1 " " $$2] } \
	END { for (sum in needed) exit 1 }' reference.cksum -

name_design = own=$$($(call edited,$(DESIGN))) && if $(holds_reference); \
	then design="Bitspike's own reference RTL, NOT a design of yours$${own:+ (it is still instantiated, beside $$own)}"; \
	else design="$${own:-$(DESIGN)}"; fi

OTHER_LANGUAGE = $(if $(filter ghdl,$(SIM)),v,vhd)
OTHER_SIM = $(if $(filter ghdl,$(SIM)),icarus,ghdl)
refuse_other_language = other=$$($(call edited,adapter.$(OTHER_LANGUAGE) $(wildcard rtl/*.$(OTHER_LANGUAGE)))) \
	&& if test -n "$$other" && test -z "$$own" && $(holds_reference); then \
	echo "FAIL: you edited $$other, which SIM=$(SIM) does not run; it would test only the reference. Use SIM=$(OTHER_SIM)."; exit 1; fi

# A pass needs both the exit status and the bench's PASS line: a design that ends the run early has the first only.
run_set = $(build_$(SIM)) || exit 1; $(run_$(SIM)) > "$$dir/run.log" 2>&1; status=$$?; \
	sed "s|^PASS|$$set/vectors.hex|" "$$dir/run.log"; \
	test $$status = 0 || { echo "FAIL: $$set/vectors.hex. Design: $$design."; exit 1; }; \
	count=$$(sed -n 's/^PASS: \([1-9][0-9]*\) rows match.*/\1/p' "$$dir/run.log"); \
	test -n "$$count" || { echo 'FAIL: the simulation ended before the bench did'; exit 1; }; \
	rows=$$((rows + count))

# The extension has a design of its own, so SOURCES and the like are not passed on to it.
MAKE_EXTENSION := MAKEFLAGS= $(MAKE) --no-print-directory -C extension
run_extension = $(MAKE_EXTENSION) SIM=$(SIM) PATIENCE=$(PATIENCE) > "$$dir/run.log" 2>&1; status=$$?; \
	sed '/^PASS/d; s|^|extension: |' "$$dir/run.log"; test $$status = 0 || { echo 'FAIL: extension/'; exit 1; }; \
	rest=$$(sed -n 's|^PASS:| In extension/,|p' "$$dir/run.log")

HAS_EXTENSION = $(wildcard extension/Makefile)
RUNS_EXTENSION = $(and $(HAS_EXTENSION),$(filter file,$(origin SET)),$(filter-out ghdl,$(SIM)))
LEFT_OUT = $(strip $(if $(filter .,$(SET)),$(addsuffix /,$(filter-out $(SET),$(EVERY_SET)))) \
	$(if $(RUNS_EXTENSION),,$(dir $(HAS_EXTENSION))))
ALL_SETS = $(patsubst %/parameters.vh,%,$(wildcard ./parameters.vh */parameters.vh))

.PHONY: test extension

test:
	$(if $(run_$(SIM)),,$(error SIM=$(SIM) is not known. Use icarus, verilator or ghdl))
	$(foreach set,$(or $(strip $(SET)),''),$(if $(wildcard $(set)/parameters.vh),,$(error There are no vectors in '$(set)'. Give SET= one of: $(ALL_SETS))))
	$(if $(wildcard reference.cksum),,$(error reference.cksum is missing. Export the vectors again))
	@$(if $(BUILD),dir="$(BUILD)" && mkdir -p "$$dir",dir=$$(mktemp -d) && trap 'rm -rf "$$dir"' EXIT) \
	&& ulimit -c 0 && rows=0 rest= && $(name_design) && $(refuse_other_language) \
	&& for set in $(SET); do $(run_set); done $(if $(RUNS_EXTENSION),&& { $(run_extension); }) \
	&& echo "PASS: $$rows rows match. Design: $$design.$$rest$(if $(LEFT_OUT), The vectors in $(LEFT_OUT) are not run.)"

extension:
	@$(MAKE) --no-print-directory -C extension
