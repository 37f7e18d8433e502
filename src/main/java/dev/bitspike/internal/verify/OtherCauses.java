package dev.bitspike.internal.verify;

import dev.bitspike.internal.hdl.emit.SampledAdapter;
import dev.bitspike.internal.support.Bits;
import dev.bitspike.internal.verify.design.PortChoices;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.simulator.DesignRunner;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Before a design is blamed, these rule out the simulator, the options and the timing, by running the same vectors in other ways. */
final class OtherCauses {
    private static final int MOST_TIES = 4;

    private record OtherOption(String text, PortChoices choices) {}

    private OtherCauses() {}

    /** The best of the first run and of the reruns that need no option from the user: with combinational blocks made to run at time 0, or with outputs read before the edge. */
    static BenchRun fairest(BenchRun first) {
        BenchRun best = first;
        for (DesignRunner runner : first.bench().runner().withBlocksRunAtStart()) {
            long mismatches = best.check().result().mismatches();
            best = mismatches == 0
                    ? best
                    : first.again(() -> first.bench().with(runner))
                            .filter(other -> other.check().result().mismatches() < mismatches)
                            .orElse(best);
        }
        BenchRun bestRun = best;
        // A design with its state on ports may be combinational, so its outputs may be read before the edge.
        return bestRun.matches()
                        || !bestRun.bench().map().hasStatePorts()
                        || !bestRun.bench().map().choices().beforeEdge().isEmpty()
                ? bestRun
                : beforeEdge(bestRun)
                        .flatMap(option -> bestRun.again(() -> bestRun.bench().with(option.choices())))
                        .filter(BenchRun::matches)
                        .orElse(bestRun);
    }

    /** A sentence on the option or the timing that accounts for the whole failure, if one does. */
    static Optional<String> find(BenchRun failed) {
        for (OtherOption option : Stream.concat(
                        beforeEdge(failed).stream(), levels(failed.bench().map()))
                .toList()) {
            if (failed.again(() -> failed.bench().with(option.choices()))
                    .filter(BenchRun::matches)
                    .isPresent()) {
                return Optional.of("The design matches " + option.text() + ".");
            }
        }
        if (failed.bench().map().has(PortMap.ByClock.class)
                && failed.bench()
                        .run(
                                failed.set(),
                                time -> time == SampledAdapter.ReadTime.BEFORE_EDGE
                                        ? time
                                        : SampledAdapter.ReadTime.AFTER_EDGE,
                                Optional.empty())
                        .result()
                        .match()) {
            return Optional.of(String.join(", ", wrong(failed))
                    + ": the value is right just after the edge, but the next step's inputs or the falling clock change it "
                    + "before a flip-flop could take it. Drive it from a register alone.");
        }
        return Optional.empty();
    }

    /** Verilator has no X, so its match is reported, and never overrules Icarus. */
    static Optional<String> secondOpinion(BenchRun failed) {
        return failed.bench()
                .runner()
                .secondOpinion()
                .filter(other -> failed.bench().request().simulator().isEmpty())
                .flatMap(other -> failed.again(() -> failed.bench().with(other)))
                .filter(BenchRun::matches)
                .map(
                        other ->
                                "The design matches with --sim verilator, so it depends on the simulator. Look for an X, which Verilator does not have, "
                                        + "a race, or a signal missing from a sensitivity list. --prove tells what the synthesized design does.");
    }

    private static List<String> wrong(BenchRun failed) {
        return failed.bench().map().read().stream()
                .filter(wire -> failed.check()
                                .result()
                                .bySignal()
                                .getOrDefault(failed.check().source().column(wire.output()), 0L)
                        > 0)
                .map(wire -> wire.output().name())
                .toList();
    }

    /** The option that moves each wrong output to the other side of the edge; empty if the design has no clock. */
    private static Optional<OtherOption> beforeEdge(BenchRun failed) {
        PortMap map = failed.bench().map();
        List<String> wrong = wrong(failed);
        List<String> names = map.read().stream()
                .map(wire -> wire.output().name())
                .filter(name -> map.choices().beforeEdge().contains(name) != wrong.contains(name))
                .toList();
        return Optional.of(new OtherOption(
                        names.isEmpty() ? "without --before-edge" : "with --before-edge " + String.join(",", names),
                        map.choices().withBeforeEdge(names)))
                .filter(option -> map.has(PortMap.ByClock.class));
    }

    /** The reset at its other level, and each tie of 0 or 1 at the other. */
    private static Stream<OtherOption> levels(PortMap map) {
        PortChoices choices = map.choices();
        Stream<OtherOption> reset = map.driven().stream()
                .flatMap(wire -> wire.driver() instanceof PortMap.ByReset by
                        ? Stream.of(wire.slice().text() + "=" + Bits.flag(!by.activeHigh()))
                        : Stream.empty())
                .map(level -> new OtherOption("with --reset-port " + level, choices.withReset(level)));
        Stream<OtherOption> ties = choices.ties().stream()
                .filter(tie -> map.driven().stream()
                        .anyMatch(wire -> wire.slice().bits() == 1
                                && tie.matches(Pattern.quote(wire.slice().text()) + "=[01]")))
                .limit(MOST_TIES)
                .map(tie -> {
                    String other = tie.substring(0, tie.length() - 1) + Bits.flag(tie.endsWith("0"));
                    return new OtherOption(
                            "with --tie " + other,
                            choices.withTies(choices.ties().stream()
                                    .map(each -> each.equals(tie) ? other : each)
                                    .toList()));
                });
        return Stream.concat(reset, ties);
    }
}
