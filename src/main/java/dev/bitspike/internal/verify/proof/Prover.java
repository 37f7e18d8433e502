package dev.bitspike.internal.verify.proof;

import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.design.DesignInstance;
import dev.bitspike.internal.verify.design.DesignSources;
import dev.bitspike.internal.verify.design.PortMap;
import dev.bitspike.internal.verify.sequence.SequenceRow;
import dev.bitspike.internal.verify.simulator.Workspace;
import dev.bitspike.internal.verify.trace.RuleCheck;
import dev.bitspike.internal.verify.unit.Domain;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides whether any rows from reset make a design, as synthesis reads it, differ from its rule. */
public final class Prover {
    private static final Duration LEAST_SLICE = Duration.ofSeconds(5);

    private static final int MOST_ROWS = 10_000;

    private final Workspace workspace;
    private final DesignSources sources;
    private final Domain domain;
    private final PortMap map;
    private final MiterPorts ports;
    private final Deadline deadline;
    private final Synthesis synthesis;
    private final Miter miter;

    /** The registers that have an initial value. */
    private final Set<String> initialized;

    private boolean simulated;

    private Prover(
            Workspace workspace, DesignSources sources, DesignInstance instance, Domain domain, Duration timeout) {
        this.workspace = workspace;
        this.sources = sources;
        this.domain = domain;
        map = instance.map();
        ports = MiterPorts.of(domain.netlist(), map.hasStatePorts());
        deadline = Deadline.after(timeout);
        synthesis = Synthesis.of(workspace, sources, instance, ports, deadline);
        miter = new Miter(domain, map, ports, synthesis);
        initialized = synthesis.design().storage().stream()
                .filter(bit -> bit.initial().isPresent())
                .map(GateNetlist.StorageBit::register)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public static void requireTools() {
        if (!Workspace.isInstalled("yosys") || !Workspace.isInstalled(ModelChecker.ABC)) {
            throw new BadInput("--prove needs yosys and " + ModelChecker.ABC
                    + " on the PATH. Install them, as with: apt install yosys");
        }
    }

    /** The synthesized design takes the simulator's {@code rows} first, since they reach deeper than a model checker can search. */
    public static Proof prove(
            Workspace workspace,
            DesignSources sources,
            DesignInstance instance,
            Domain domain,
            List<SequenceRow> rows,
            Duration timeout) {
        Prover prover = null;
        try {
            prover = new Prover(workspace, sources, instance, domain, timeout);
            return prover.prove(rows);
        } catch (NoProof stopped) {
            return new Proof.Undecided(stopped.reason(), stopped.isFlaw(), prover != null && prover.simulated);
        }
    }

    private Proof prove(List<SequenceRow> benchRows) {
        List<SequenceRow> rows = benchRows.stream()
                .filter(row -> miter.resets() || !row.reset())
                .limit(MOST_ROWS)
                .toList();
        ModelChecker.Witness given = new ModelChecker.Witness(FreeBits.ofRows(rows), rows.size());
        boolean fails = false;
        try {
            fails = isWrong(given, Set.of(), Deadline.after(deadline.timeout().dividedBy(4)));
            simulated = !fails;
        } catch (NoProof tooSlow) {
            // The replay is given up, since the model checker needs the rest of the time. If a flaw in the design ended
            // it, the model checker meets that flaw too.
        }
        if (fails) {
            return refuted(given);
        }
        ModelChecker checker = new ModelChecker(workspace, miter);
        long start = System.nanoTime();
        return checker.check(initialized, deadline)
                .map(found -> refuted(simulated && !map.waitsForFirstStep() ? found.then(given) : found))
                .orElseGet(() -> proved(needed(checker, Duration.ofNanos(System.nanoTime() - start))));
    }

    /** Whether the witness still fails when every undefined value whose cause is in {@code unknown} is an X. */
    private boolean isWrong(ModelChecker.Witness witness, Set<String> unknown, Deadline limit) {
        FreeBits bits = (kind, index, step) -> !unknown.isEmpty()
                        && cause(kind, index).filter(unknown::contains).isPresent()
                ? Aig.UNKNOWN
                : witness.bits().of(kind, index, step);
        return Miter.endsWrong(miter.simulate(bits, initialized, witness.steps(), true, limit));
    }

    private Optional<String> cause(FreeBits.FreeKind kind, int index) {
        return switch (kind) {
            case RESET, PORT -> Optional.empty();
            case UNDEFINED -> Optional.of(miter.design().undefined().get(index).cause());
            case POWER_UP ->
                Optional.of(miter.design().storage().get(index).register()
                        + " has no initial value, and no reset clears it");
        };
    }

    private Proof refuted(ModelChecker.Witness witness) {
        Deadline anew = Deadline.after(deadline.timeout());
        List<Miter.MiterStep> steps = miter.simulate(witness.bits(), initialized, witness.steps(), false, anew);
        GateTrace trace = GateTrace.of(ports, map, steps);
        RuleCheck check = new RuleCheck(ports.netlist(), trace);
        if (check.result().match()) {
            throw new NoProof("an output has the rule's value only while the clock is low", true);
        }
        List<String> causes = Stream.concat(
                        IntStream.range(0, miter.design().undefined().size())
                                .mapToObj(index -> cause(FreeBits.FreeKind.UNDEFINED, index)),
                        IntStream.range(0, miter.design().storage().size())
                                .mapToObj(index -> cause(FreeBits.FreeKind.POWER_UP, index)))
                .flatMap(Optional::stream)
                .distinct()
                .toList();
        long right = steps.stream().takeWhile(step -> step.wrong() != Aig.TRUE).count();
        Set<String> harmless = new HashSet<>();
        try {
            findHarmless(
                    new ModelChecker.Witness(witness.bits(), (int) Math.min(steps.size(), right + 1)),
                    causes,
                    harmless,
                    anew);
        } catch (NoProof outOfTime) {
            // The counterexample stands without its cause.
            harmless.addAll(causes);
        }
        return new Proof.Refuted(
                trace.benchRows(),
                check,
                causes.stream().filter(cause -> !harmless.contains(cause)).toList());
    }

    /** Adds to {@code harmless} the causes whose values the witness does not need, by halving the list. */
    private void findHarmless(ModelChecker.Witness witness, List<String> causes, Set<String> harmless, Deadline limit) {
        if (isWrong(witness, Stream.concat(harmless.stream(), causes.stream()).collect(Collectors.toSet()), limit)) {
            harmless.addAll(causes);
        } else if (causes.size() > 1) {
            findHarmless(witness, causes.subList(0, causes.size() / 2), harmless, limit);
            findHarmless(witness, causes.subList(causes.size() / 2, causes.size()), harmless, limit);
        }
    }

    /** The registers whose initial values the proof could not do without. {@code took} is the time that it took with them all. */
    private Set<String> needed(ModelChecker checker, Duration took) {
        Duration slice = Collections.max(List.of(LEAST_SLICE, took.multipliedBy(2)));
        Deadline all = Deadline.after(deadline.timeout());
        BiPredicate<Set<String>, Set<String>> holds = (enough, fewer) -> {
            try {
                all.check();
                return checker.startsAlike(enough, fewer)
                        || checker.check(fewer, Deadline.after(slice)).isEmpty();
            } catch (NoProof undecided) {
                return false;
            }
        };
        if (initialized.isEmpty() || holds.test(initialized, Set.of())) {
            return Set.of();
        }
        Set<String> needed = initialized;
        for (String register : initialized) {
            Set<String> fewer = new TreeSet<>(needed);
            fewer.remove(register);
            needed = !fewer.isEmpty() && holds.test(needed, fewer) ? fewer : needed;
        }
        return needed;
    }

    private Proof proved(Set<String> needed) {
        List<String> assumptions = new ArrayList<>();
        ports.free()
                .forEach(column -> assumptions.add(domain.values(column.slot()).describe(column.name())));
        assumptions.add(
                map.has(PortMap.ByReset.class)
                        ? "the design starts with " + Miter.RESET_CYCLES + " cycles of reset"
                                + (!miter.resets()
                                        ? ", and gets no other"
                                        : map.latency() == 0
                                                ? ""
                                                : ", and a later reset lasts " + (map.latency() + 1)
                                                        + " with the inputs at rest")
                        : "the design starts from its initial values");
        if (!map.hasStatePorts()
                && !ports.netlist().rule().ports(Port.Role.REGISTER).isEmpty()) {
            assumptions.add(miter.resets() ? "registers change only during a reset" : "registers never change");
        }
        if (!synthesis.constants().isEmpty()) {
            assumptions.add(
                    "synthesis makes constants of the initial values of " + String.join(", ", synthesis.constants()));
        }
        List<String> doubts = new ArrayList<>(synthesis.doubts());
        List<String> overlaps = sources.divergences().stream()
                .filter(place -> place.matches("(parallel_case|unique).*"))
                .toList();
        if (!overlaps.isEmpty()) {
            assumptions.add(
                    "if items overlap in " + Names.some(overlaps) + ", your synthesis tool joins them as Yosys does");
        }
        sources.divergences().stream()
                .filter(place -> place.matches("`\\w+ YOSYS .*"))
                .forEach(place -> doubts.add("another synthesis tool takes the other branch of " + place));
        if (!needed.isEmpty()) {
            doubts.add("it needs the initial value of " + String.join(", ", needed) + ", and an ASIC has none");
        }
        return new Proof.Proved(assumptions, doubts);
    }
}
