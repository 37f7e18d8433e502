# What the unit bench's and the core's Makefiles share. Each of them sets:
#   TOP, BENCH         the testbench's module and its files
#   DESIGN             the files of the design under test
#   REFERENCE_NAME     what a PASS line calls our own design
#   REFERENCE_MODULE   a pattern for the name of its top module
#   REFERENCE_FILES    a pattern for the names of its files in reference.cksum
SIM ?= icarus
FLAGS =
BUILD =

build_icarus = iverilog -g2012 $(INCLUDES) -s $(TOP) -o "$$dir/$(TOP).vvp" $(FLAGS) $(BENCH) $(DESIGN)
run_icarus = vvp -n "$$dir/$(TOP).vvp"

# Verilator has no X or Z, so it is told to put random bits in their place.
build_verilator = verilator --binary -j 0 -Wno-fatal -Werror-MODDUP --timescale 1ns/1ps --x-assign unique \
	--x-initial unique $(VERILATOR_FLAGS) $(INCLUDES) --top-module $(TOP) --Mdir "$$dir" -o $(TOP) \
	$(FLAGS) $(BENCH) $(DESIGN) > "$$dir/build.log"
run_verilator = "$$dir/$(TOP)" +verilator+rand+reset+2 +verilator+seed+1

# Sets dir to a folder for the simulator's files. It and the folder named by links are removed at the end.
begin = links= scratch= word= && trap 'rm -rf "$$links" "$$scratch"' EXIT && trap 'exit 1' HUP INT TERM && ulimit -c 0 \
	&& $(if $(BUILD),mkdir -p "$(BUILD)" && dir=$$(cd "$(BUILD)" && pwd),scratch=$$(mktemp -d) && dir=$$scratch)

# Runs the simulator with the options $1, and sets line to the bench's PASS line. The shell variable run names the run.
# A pass needs both the exit status and that line: a design that calls $finish has the first only.
run_bench = $(run_$(SIM)) $1 > "$$dir/run.log" 2>&1; status=$$?; sed "s|^PASS|$$run|" "$$dir/run.log"; \
	test $$status = 0 || { echo "FAIL: $$run. Design: $$design."; exit 1; }; \
	line=$$(grep '^PASS: [1-9]' "$$dir/run.log") \
	|| { echo "FAIL: $$run: the simulation ended before the testbench did"; exit 1; }

# Prints what a pass of the vectors in the folder $1 rests on, under the name $2, and sets word to PASS or PASS IN PART.
# One whole pass makes up for the limits of the other sets.
weigh = own_word=$$(sed -n '1s/^If all rows match: \(PASS.*\)/\1/p' "$1/evidence.txt") && test -n "$$own_word" \
	|| { echo "FAIL: $1/evidence.txt is missing, or says that nothing is compared. Export again."; exit 1; }; \
	sed "1d; s|^|$2: |" "$1/evidence.txt"; if test -z "$$word" || test "$$own_word" = PASS; then word=$$own_word; fi

# Prints the files among $1 that are not ours. Files are matched by checksum and size, so a copy counts as the original.
edited = cksum -- $1 2> /dev/null | awk '{ sum = $$1 " " $$2; sub(/^[0-9]+ [0-9]+ /, "") } \
	FILENAME == "reference.cksum" { known[sum]; next } !(sum in known) { printf "%s%s", gap, $$0; gap = " " }' reference.cksum -

# Succeeds if DESIGN holds every file of the reference untouched, and instantiates it.
holds_reference = grep -Eqs '(^[[:space:]]*|work\.)($(REFERENCE_MODULE))([[:space:]\#]|$$)' -- $(DESIGN) \
	&& cksum -- $(DESIGN) 2> /dev/null | awk 'FILENAME != "reference.cksum" { delete needed[$$1 " " $$2] } \
	FILENAME == "reference.cksum" && $$3 ~ /$(REFERENCE_FILES)/ { needed[$$1 " " $$2] } \
	END { for (sum in needed) exit 1 }' reference.cksum -

# Sets own to the user's files in DESIGN, and design to what a PASS line says was tested.
name_design = $(if $(wildcard reference.cksum),,$(error reference.cksum is missing. Export again)) \
	own=$$($(call edited,$(DESIGN))) && if $(holds_reference); \
	then design="$(REFERENCE_NAME), NOT a design of yours$${own:+ (it is still instantiated, beside $$own)}"; \
	else design="$${own:-$(strip $(DESIGN)) and the files that FLAGS adds}"; fi
