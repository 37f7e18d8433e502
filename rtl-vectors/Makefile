# Runs the vectors against the design in adapter.v, or in adapter.vhd for GHDL: the directed ones in unit/, if there
# are any, then those in this folder, then those of any other datapath, such as extension/, against its own adapter.
#
#   make SIM=icarus|verilator|ghdl
#     SOURCES="a.v b.v"     your design's files in place of the reference, in the order to compile them
#     FLAGS=...             more options for the compiler
#     PATIENCE=1000         the cycles to wait for an answer
#     ANSWERS=answers.csv   write the design's answers to the last set that ran, for bitspike check --vectors
#     WAVES=bench.vcd       write the design's signals in that set
#     SET=.                 only the vectors in this folder, or in the one that is named
#     BUILD=DIR             keep the simulator's files, which are otherwise temporary
include common.mk

SOURCES = $(sort $(wildcard rtl/*.$(LANGUAGE)))
PATIENCE = 1000
ANSWERS =
WAVES =
SET = $(EVERY_SET)
# bitspike verify names the design and its simulator here, and as UNMET a file that tells of a failure which no vector shows.
UNMET =
-include design.mk

EVERY_SET = $(patsubst %/parameters.vh,%,$(wildcard unit/parameters.vh)) .
LANGUAGE = $(if $(filter ghdl,$(SIM)),vhd,v)
TOP = bitspike_tb
# The set's parameters come first, since an include finds those of this folder, and the first to be read count.
BENCH = "$$set/parameters.vh" bitspike_tb.v
DESIGN = $(SOURCES) adapter.$(LANGUAGE)
INCLUDES = -I"$$set"
VERILATOR_FLAGS = $(if $(WAVES),--trace) -MAKEFLAGS OPT_GLOBAL=-O0
REFERENCE_NAME = Bitspike's own reference RTL
REFERENCE_MODULE = bitspike_neuron|bitspike_extension|bitspike_rule|bitspike_stateful
REFERENCE_FILES = ^rtl\/.*\.$(LANGUAGE)$$

arguments_v = "+vectors=$$set/vectors.hex" +patience=$(PATIENCE) \
	$(if $(ANSWERS),"+answers=$(ANSWERS)") $(if $(WAVES),"+waves=$(WAVES)")
arguments_vhd = "-gVECTORS=$$set/vectors.hex" -gPATIENCE=$(PATIENCE) \
	$(if $(ANSWERS),"-gANSWERS=$(ANSWERS)") $(if $(WAVES),"--vcd=$(WAVES)") --ieee-asserts=disable-at-0

build_ghdl = ghdl -a --std=08 --workdir="$$dir" $(GHDL_FLAGS) $(FLAGS) "$$set/parameters.vhd" $(DESIGN) "$$set/fields.vhd" bitspike_tb.vhd
run_ghdl = ghdl --elab-run --std=08 --workdir="$$dir" $(GHDL_FLAGS) $(FLAGS) $(TOP)

# Many designs use the Synopsys packages, and habits of VHDL-93.
GHDL_FLAGS = -fsynopsys -frelaxed

OTHER_LANGUAGE = $(if $(filter ghdl,$(SIM)),v,vhd)
OTHER_SIM = $(if $(filter ghdl,$(SIM)),icarus,ghdl)
refuse_other_language = other=$$($(call edited,adapter.$(OTHER_LANGUAGE) $(wildcard rtl/*.$(OTHER_LANGUAGE)))) \
	&& if test -n "$$other" && test -z "$$own" && $(holds_reference); then \
	echo "FAIL: you edited $$other, which SIM=$(SIM) does not run; it would test only the reference. Use SIM=$(OTHER_SIM)."; exit 1; fi

run_set = run=$$set/vectors.hex; $(build_$(SIM)) || exit 1; $(call run_bench,$(arguments_$(LANGUAGE))); \
	count=$${line\#PASS: }; rows=$$((rows + $${count%% *})); $(call weigh,$$set,$$run)

# Each other datapath has a design of its own, so SOURCES and the like are not passed on to it.
MAKE_OTHER := MAKEFLAGS= $(MAKE) --no-print-directory -C
run_other = $(MAKE_OTHER) $$other SIM=$(SIM) PATIENCE=$(PATIENCE) > "$$dir/run.log" 2>&1; status=$$?; \
	sed "/^PASS/d; s|^|$$other: |" "$$dir/run.log"; test $$status = 0 || { echo "FAIL: $$other/"; exit 1; }; \
	rest="$$rest$$(sed -n "s|^PASS:| In $$other/,|p; s|^PASS \(IN PART .*)\):| In $$other/, \1,|p" "$$dir/run.log")"; \
	if test "$$word" = PASS && grep -q '^PASS IN PART' "$$dir/run.log"; then word="PASS IN PART (see $$other/)"; fi

OTHERS = $(patsubst %/Makefile,%,$(sort $(wildcard rule[0-9]*/Makefile)) $(wildcard extension/Makefile))
RUNS_OTHERS = $(and $(OTHERS),$(filter file,$(origin SET)))
LEFT_OUT = $(strip $(if $(filter .,$(SET)),$(addsuffix /,$(filter-out $(SET),$(EVERY_SET)))) \
	$(if $(RUNS_OTHERS),,$(addsuffix /,$(OTHERS))))
ALL_SETS = $(patsubst %/parameters.vh,%,$(wildcard ./parameters.vh */parameters.vh))

.PHONY: test extension

test:
	$(if $(filter icarus verilator ghdl,$(SIM)),,$(error SIM=$(SIM) is not known. Use icarus, verilator or ghdl))
	$(foreach set,$(or $(strip $(SET)),''),$(if $(wildcard $(set)/parameters.vh),,$(error There are no vectors in '$(set)'. Give SET= one of: $(ALL_SETS))))
	@$(begin) && rows=0 rest= && $(name_design) && $(refuse_other_language) \
	&& for set in $(SET); do $(run_set); done $(if $(RUNS_OTHERS),&& for other in $(OTHERS); do $(run_other); done) \
	$(if $(UNMET),&& cat $(UNMET) && exit 1) \
	&& printf '%s\n' "$$word: $$rows rows match. Design: $$design.$$rest$(if $(LEFT_OUT), The vectors in $(LEFT_OUT) are not run.)"

extension:
	@$(MAKE) --no-print-directory -C extension
