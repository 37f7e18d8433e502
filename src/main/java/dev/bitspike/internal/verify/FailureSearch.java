package dev.bitspike.internal.verify;

import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.simulator.Counterexample;
import dev.bitspike.internal.verify.simulator.HdlSimulator;
import dev.bitspike.internal.verify.simulator.Shrinker;
import dev.bitspike.internal.verify.trace.RuleCheck;
import java.util.List;
import java.util.Optional;

/** Looks for the shortest input in which a simulated design fails, and leaves its waveform. */
record FailureSearch(DesignBench bench) {
    static final String SET = "failure";
    static final String WAVES = "failure.vcd";

    /** Empty if the failure does not recur when its steps from a reset are run alone, or if the states are on ports. The waveform is then that of all the rows. */
    Optional<VerifyResult.ShortestFailure> shortest(BenchRun failed, Folder kept) {
        if (!bench.map().hasStatePorts()) {
            Counterexample input =
                    shrunk(Counterexample.shortestIn(failed.check()).orElseThrow());
            List<SequenceRow> rows = rows(input);
            bench.write(rows, bench.workspace().sub(SET));
            Optional<Mismatch> mismatch = record(SET).result().first();
            if (mismatch.isPresent()) {
                bench.write(rows, kept.sub(SET));
                return Optional.of(new VerifyResult.ShortestFailure(input, mismatch.get()));
            }
        }
        record(failed.set());
        return Optional.empty();
    }

    RuleCheck record(String set) {
        return bench.run(set, time -> time, Optional.of(WAVES));
    }

    private List<SequenceRow> rows(Counterexample input) {
        return input.rows(bench.unit().domain(), bench.map().latency());
    }

    private Counterexample shrunk(Counterexample found) {
        Shrinker shrinker = new Shrinker(bench.unit().domain());
        // Without a reset only one input can be tried in a run. Verilator takes seconds to build each run.
        int rounds = bench.map().waitsForFirstStep() ? 0 : bench.runner().simulator() == HdlSimulator.VERILATOR ? 1 : 3;
        Counterexample best = found;
        for (int round = 0; round < rounds; round++) {
            int length = best.steps().size();
            Optional<Counterexample> shorter = failing(shrinker.proposals(best))
                    .filter(each -> each.steps().size() < length);
            if (shorter.isEmpty()) {
                break;
            }
            best = shorter.get();
        }
        return best;
    }

    /** Runs all the proposals in one simulation, and returns the shortest prefix of any of them in which the design fails. */
    private Optional<Counterexample> failing(List<Counterexample> proposals) {
        if (proposals.isEmpty()) {
            return Optional.empty();
        }
        bench.write(
                proposals.stream().flatMap(each -> rows(each).stream()).toList(),
                bench.workspace().sub("shorter"));
        return Counterexample.shortestIn(bench.run("shorter"));
    }
}
