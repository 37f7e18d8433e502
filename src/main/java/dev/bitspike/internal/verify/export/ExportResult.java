package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.rtlcore.CoreExport;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.sequence.SequenceRequest;
import dev.bitspike.internal.verify.unit.FixedPorts;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.util.List;
import java.util.Optional;

/** What an export wrote, and how strong it is. */
public record ExportResult(Subject subject, Origin origin, List<VectorSet> sets) {
    /** What the rows were worked out with. */
    public sealed interface Subject {
        UnitUnderTest unit(UnitRequest request);

        /** A sentence. */
        String describe();

        void json(Json json);
    }

    /** {@code channels} is 0 for the plain neuron, and for a run. */
    public record OfArithmetic(Arithmetic arithmetic, int channels) implements Subject {
        @Override
        public UnitUnderTest unit(UnitRequest request) {
            return request.unit(arithmetic, channels);
        }

        @Override
        public String describe() {
            return "Arithmetic: " + arithmetic.describe() + ".";
        }

        @Override
        public void json(Json json) {
            json.put("arithmetic", arithmetic);
        }
    }

    public record OfRule(Netlist netlist) implements Subject {
        @Override
        public UnitUnderTest unit(UnitRequest request) {
            return request.unit(netlist);
        }

        @Override
        public String describe() {
            return "Rule: " + Names.printable(netlist.rule().name()) + ".";
        }

        @Override
        public void json(Json json) {
            json.put("rule", RuleWriter.text(netlist.rule()));
        }
    }

    /** Where the rows came from. */
    public sealed interface Origin permits Solved, FromReset, FromRun {}

    /** A sequence. {@code notes} says what cannot be reached from reset, and {@code unreachable} lists it. */
    public record FromReset(
            SequenceRequest request, long resets, FixedPorts fixed, List<String> notes, List<String> unreachable)
            implements Origin {}

    /** Unit vectors: the directed rows, then the random ones of the seed. */
    public record Solved(int directed, UnitRequest request, FixedPorts fixed, List<String> notes) implements Origin {}

    /**
     * The updates of a run.
     *
     * @param updates those of the chosen populations and steps
     * @param examined those that were looked at: all, unless the run is very large
     * @param waves the neurons in waves.vcd
     * @param core empty if the whole-model core was not asked for
     */
    public record FromRun(
            Run run, Selection selection, long updates, long examined, int waves, Optional<CoreExport.CoreResult> core)
            implements Origin {}

    public long rows() {
        return sets.stream().mapToLong(VectorSet::rows).sum();
    }

    /** Everything but the subject. {@code naming} adds the name of each missed bin and surviving mutant. */
    public void json(Json json, boolean naming) {
        json.put("rows", rows());
        if (origin instanceof Solved solved) {
            UnitRequest request = solved.request();
            json.put("kind", "unit")
                    .put("seed", request.seed())
                    .put("directed_rows", solved.directed())
                    .put("random_rows", request.count())
                    .put("aligned_acc", request.alignedAcc())
                    .put("channels", subject instanceof OfArithmetic builtIn ? builtIn.channels() : 0)
                    .object("fixed", solved.fixed()::json)
                    .strings("notes", solved.notes());
        } else if (origin instanceof FromReset sequence) {
            json.put("kind", "sequence")
                    .put("seed", sequence.request().seed())
                    .put("resets", sequence.resets())
                    .strings(
                            "observed",
                            sequence.request().observed().stream()
                                    .map(Netlist.Output::name)
                                    .toList())
                    .object("fixed", sequence.fixed()::json)
                    .strings("unreachable", sequence.unreachable())
                    .strings("notes", sequence.notes());
        } else if (origin instanceof FromRun recorded) {
            recorded(json.put("kind", "run"), recorded);
        }
        json.named("sets", sets, VectorSet::datapath, (each, set) -> {
            set.coverageReport()
                    .json(each.put("file", set.folder() + set.file()).put("rows", set.rows()), naming);
            if (origin instanceof FromRun) {
                each.strings("never_exercised", set.unexercised())
                        .object(
                                "directed",
                                set.directed(),
                                (unit, directed) -> directed.coverageReport()
                                        .json(
                                                unit.put("file", directed.folder() + directed.file())
                                                        .put("rows", directed.rows()),
                                                false))
                        .object("joint", joint -> set.jointReport().json(joint, naming));
            }
        });
    }

    private void recorded(Json json, FromRun recorded) {
        Run run = recorded.run();
        Selection selection = recorded.selection();
        json.put("seed", run.network().settings().seed())
                .object(
                        "run",
                        each -> each.put("model", run.network().name())
                                .put("steps", run.steps())
                                .put("samples", run.samples())
                                .put("reset_every", run.resetEvery())
                                .put("dt", run.network().settings().dt().orElse(Double.NaN)));
        json.object(
                "selection",
                each -> each.strings(
                                "populations",
                                selection.populations().stream()
                                        .map(p -> run.network()
                                                .populations()
                                                .get(p)
                                                .name())
                                        .toList())
                        .put("first_step", selection.firstStep())
                        .put("last_step", selection.lastStep())
                        .put("max_rows", selection.maxRows())
                        .put("updates", recorded.updates())
                        .put("examined", recorded.examined())
                        .put("complete", rows() == recorded.updates()));
        json.object("core", recorded.core(), (each, core) -> core.json(each));
    }
}
