package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Reset;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.evidence.Evidence;
import dev.bitspike.internal.evidence.EvidenceBuilder;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.rule.Rule;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.UpdateRecorder;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.check.CheckResult;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.check.Mismatch;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import dev.bitspike.internal.verify.mutation.ValueSearch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A device's trace or spike list against a model's run. */
public final class RunCheck implements DeviceCheck {
    static final String MISSING_ROWS = "missing rows";

    private static final int LONGEST_SHIFT = 64;
    private static final Observer UNWATCHED = simulation -> {};

    /**
     * What a check demands of the file.
     *
     * @param populations those that it must cover; if empty, those that it names
     * @param partial whether a trace may leave out rows
     * @param statedLength whether the user gave the run's steps, so that rows past them are meant to go unchecked
     */
    public record Demand(int[] populations, boolean partial, boolean statedLength) {}

    private final Run run;
    private final DeviceLog log;
    private final BitSet populations = new BitSet();
    private final long rowsUsed;
    private final CheckResult result;
    private @Nullable DeviceLog excerpt;

    /** The run must be register-level. */
    public RunCheck(Run run, DeviceFile file, Demand demand, Observer progress) {
        this.run = run;
        Path path = file.path();
        log = new DeviceLog(file, run);
        Arrays.stream(demand.populations()).forEach(populations::set);
        if (populations.isEmpty()) {
            IntStream.range(0, run.network().populations().size())
                    .filter(p -> log.rows() == 0 || log.names(p))
                    .forEach(populations::set);
        }
        Replay replay = new Replay(log, populations, Hypothesis.none(arithmetic()), !demand.partial())
                .run(run, false, progress);
        rowsUsed = replay.rowsUsed();
        if (rowsUsed + log.unplaced() == 0
                && (replay.mismatches() == 0 || !log.signals().isEmpty())) {
            throw new BadInput(path + ": there is nothing to check, since it has no row for these populations and steps"
                    + (log.signals().isEmpty()
                            ? ", and the model is silent too. Use a stimulus that makes it fire, or check a trace."
                            : ". Have the device write its trace."));
        }
        if (log.steps() > run.steps() && !demand.statedLength() && replay.mismatches() + log.unplaced() == 0) {
            throw new BadInput(
                    path + ": the device goes on to step " + (log.steps() - 1) + ", and the stimulus ends at step "
                            + (run.steps() - 1) + ". Say how long the device ran with --steps N.");
        }
        Map<String, Long> bySignal = new LinkedHashMap<>(replay.bySignal());
        if (log.unplaced() > 0) {
            bySignal.put("rows with an unknown step or neuron", log.unplaced());
        }
        result = new CheckResult(
                replay.checked() + log.unplaced(),
                replay.mismatches() + log.unplaced(),
                bySignal,
                log.firstUnplaced().or(() -> replay.first().map(this::workOut)),
                evidence(replay));
        if (result.mismatches() == 0 && result.evidence().comparedNothing()) {
            throw new BadInput(
                    path
                            + ": there is nothing to check, since these populations have none of its states. Add a column of theirs, or spike.");
        }
    }

    private String names(IntPredicate chosen) {
        List<Population> all = run.network().populations();
        return Names.printable(IntStream.range(0, all.size())
                .filter(chosen)
                .mapToObj(p -> all.get(p).name())
                .collect(Collectors.joining(", ")));
    }

    private Evidence evidence(Replay replay) {
        EvidenceBuilder evidence = Evidence.of(new Evidence.Span(run.samples(), run.steps(), false));
        replay.addTo(evidence, run.network());
        if (populations.cardinality() < run.network().populations().size()) {
            String others = names(p -> !populations.get(p));
            evidence.doubt("only " + names(populations::get) + " checked, not " + others)
                    .leftOut(others + ", which --record would demand");
        }
        List<String> hidden = Stream.concat(
                        populations.stream().boxed().flatMap(this::hiddenStates).distinct(),
                        Stream.of(Rule.SPIKE)
                                .filter(spike -> !log.signals().isEmpty()
                                        && !log.signals().contains(Signal.SPIKE)))
                .toList();
        if (!hidden.isEmpty()) {
            evidence.leftOut(String.join(", ", hidden) + ", which the device does not show");
        }
        List<String> ownHidden = hidden.stream()
                .filter(name ->
                        Signal.USUAL.stream().noneMatch(usual -> usual.name().equalsIgnoreCase(name)))
                .toList();
        if (!ownHidden.isEmpty()
                && !log.signals().isEmpty()
                && !log.unknownColumns().isEmpty()) {
            evidence.doubt(Names.some(ownHidden) + " was not compared, and the unknown column "
                    + Names.some(log.unknownColumns()) + " could be it: rename that, or add --ignore");
        }
        for (Signal signal : log.signals()) {
            String lacking = names(p -> populations.get(p)
                    && log.shown(p).stream().noneMatch(shown -> shown.signal().equals(signal)));
            if (!lacking.isEmpty()) {
                evidence.leftOut("the cells of " + signal.name() + " for " + lacking + ", which lacks that state");
            }
        }
        if (hidden.contains(Signal.SPIKE.key()) && !evidence.build().firing().isEmpty()) {
            evidence.doubt("spike was not compared");
        }
        if (replay.rowsLeftOut() > 0) {
            evidence.doubt(Decimals.counted(replay.rowsLeftOut(), "update") + " not in the file");
        }
        if (log.steps() > run.steps()) {
            evidence.doubt("rows after step " + (run.steps() - 1) + " not checked");
        }
        if (rowsUsed < log.rows()) {
            evidence.leftOut(
                    Decimals.counted(log.rows() - rowsUsed, "row") + " past the last step or of other populations");
        }
        log.unread().forEach(evidence::note);
        if (replay.bySignal().containsKey(MISSING_ROWS)) {
            evidence.note("The trace lacks rows; its last step is " + (log.steps() - 1)
                    + ". If that is meant, give --steps or --partial.");
        }
        return evidence.build();
    }

    /** The states that the file lacks. The refractory counter is not listed, since an error in it shows in the voltage that it holds. */
    private Stream<String> hiddenStates(int population) {
        List<String> names =
                run.network().populations().get(population).neurons().stateNames();
        return IntStream.range(0, names.size())
                .filter(state -> log.shown(population).stream().noneMatch(shown -> shown.state() == state))
                .mapToObj(names::get)
                .filter(name -> !name.equals(Signal.REF.name()));
    }

    private Mismatch workOut(Replay.Difference difference) {
        int p = difference.population();
        Mismatch.Where where = new Mismatch.AtNeuron(
                difference.sample(),
                difference.step(),
                run.network().populations().get(p).name(),
                difference.neuron());
        if (difference.signal().isEmpty()) {
            return new Mismatch(where, 0, "row", OptionalLong.empty(), difference.actual(), List.of());
        }
        return new Mismatch(
                where,
                difference.line(),
                difference.signal().get().key(),
                OptionalLong.of(difference.expected()),
                difference.actual(),
                RunWorking.of(run, difference.sample(), difference.step(), p, difference.neuron()));
    }

    @Override
    public Sifted screen(List<Hypothesis> hypotheses) {
        // No setting makes rows vanish; only a shift can account for those at an end.
        boolean onlyLacksRows = result.mismatches() == result.bySignal().getOrDefault(MISSING_ROWS, 0L);
        return sift(
                hypotheses.stream()
                        .filter(each -> log.unplaced() == 0
                                && (each.timeShift() != 0 || !onlyLacksRows)
                                && 2 * Math.abs(each.timeShift()) < run.steps())
                        .toList(),
                excerpt());
    }

    @Override
    public Sifted confirm(List<Hypothesis> screened) {
        return excerpt().isWhole() ? new Sifted(screened, 0) : sift(screened, log);
    }

    private Sifted sift(List<Hypothesis> hypotheses, DeviceLog rows) {
        List<Hypothesis> passed = new ArrayList<>();
        long work = 0;
        for (Hypothesis hypothesis : hypotheses) {
            Optional<Replay> replay = replay(hypothesis, rows);
            work += replay.map(Replay::work).orElse(0L);
            // A shift that moves most rows out of the run explains nothing.
            if (replay.filter(each -> each.mismatches() == 0 && (!rows.isWhole() || 2 * each.rowsUsed() > rowsUsed))
                    .isPresent()) {
                passed.add(hypothesis);
            }
        }
        return new Sifted(passed, work);
    }

    /** The excerpt is made on first use, since it takes a pass over the file that only a diagnosis needs. */
    private synchronized DeviceLog excerpt() {
        if (excerpt == null) {
            excerpt = log.excerpt(
                    result.first().orElseThrow().where() instanceof Mismatch.AtNeuron first
                            ? DeviceLog.time(first.sample(), first.step())
                            : 0);
        }
        return excerpt;
    }

    /** Only a change that fits the excerpt is held against the whole file. */
    private ValueSearch.Probe probe(Change change, DiagnosisBudget budget) {
        ValueSearch.Probe probe = probe(change, excerpt(), budget);
        return probe.fits() && !excerpt().isWhole() ? probe(change, log, budget) : probe;
    }

    private ValueSearch.Probe probe(Change change, DeviceLog rows, DiagnosisBudget budget) {
        Optional<Replay> replay = budget.allowsMore(DiagnosisPhase.VALUES)
                ? replay(Hypothesis.none(arithmetic()).and(change), rows)
                : Optional.empty();
        budget.spend(DiagnosisPhase.VALUES, replay.map(Replay::work).orElse(0L));
        return replay.map(Replay::probe).orElse(ValueSearch.Probe.REFUSED);
    }

    /** Replays the run under a hypothesis, up to the first mismatch; empty if the changed model is refused. */
    private Optional<Replay> replay(Hypothesis hypothesis, DeviceLog rows) {
        try {
            // Scalar, because most hypotheses fail long before a vector kernel would be compiled for them.
            Run changed =
                    run.with(hypothesis.applyTo(run.network())).with(new Execution(Kernel.scalar("diagnosis"), 1));
            return Optional.of(new Replay(rows, populations, hypothesis, false).run(changed, true, UNWATCHED));
        } catch (BadInput registersDoNotFit) {
            return Optional.empty();
        }
    }

    @Override
    public boolean hasSettings() {
        return ModelChanges.followSettings(run.network());
    }

    @Override
    public List<Change> modelChanges(DiagnosisBudget budget) {
        if (!(result.first().orElseThrow().where() instanceof Mismatch.AtNeuron first)) {
            return List.of();
        }
        return new ModelChanges(
                        run.network(),
                        run.network().populationIndex(first.population()),
                        change -> probe(change, budget))
                .all();
    }

    @Override
    public List<String> patterns() {
        if (log.signals().stream().allMatch(signal -> signal.equals(Signal.SPIKE) || signal.equals(Signal.REF))) {
            return List.of(
                    "Spikes alone cannot say which step of the arithmetic differs. Have the device write u and v too.");
        }
        return populations.stream()
                .boxed()
                .flatMap(p -> new OneStepReplay(run, log, p)
                        .patterns().stream()
                                .map(line -> populations.cardinality() > 1 && !line.startsWith("Look")
                                        ? "In " + names(each -> each == p) + ", " + line
                                        : line))
                .toList();
    }

    @Override
    public RailCoverage rails(Hypothesis hypothesis) {
        Run changed = run.with(hypothesis.applyTo(run.network()));
        RailCoverage rails = new RailCoverage(hypothesis.arithmetic());
        if (!hasSettings()) {
            return rails.passingAll();
        }
        try (Simulation simulation = new Simulation(changed, Engine.FIXED)) {
            List<UpdateRecorder> recorders = populations.stream()
                    .mapToObj(p -> new UpdateRecorder(simulation.network(), p))
                    .toList();
            for (int sample = 0; sample < run.samples(); sample++) {
                simulation.beginSample(sample);
                for (int step = 0; step < run.steps(); step++) {
                    recorders.forEach(recorder -> recorder.remember(simulation));
                    simulation.advance();

                    for (UpdateRecorder recorder : recorders) {
                        for (int i = 0; i < recorder.size(); i++) {
                            recorder.trace(simulation, i).ifPresent(trace -> rails.add(trace.update()));
                        }
                    }
                }
            }
        }
        return rails;
    }

    @Override
    public List<Change> otherChanges() {
        Stream<Change> readbacks = Stream.of(Change.Readback.values())
                .filter(readback -> log.signals().contains(Signal.V)
                        || (readback == Change.Readback.UNSIGNED
                                && log.signals().contains(Signal.U)))
                .map(Change.class::cast);
        Stream<Change> resets = Stream.of(Reset.values())
                .filter(mode -> ModelChanges.hasOtherReset(run.network(), mode))
                .map(Change.OfReset::new);
        Stream<Change> shifts = IntStream.rangeClosed(1, LONGEST_SHIFT)
                .boxed()
                .flatMap(steps -> Stream.of(new Change.TimeShift(steps), new Change.TimeShift(-steps)));
        return Stream.of(readbacks, resets, shifts).flatMap(changes -> changes).toList();
    }

    @Override
    public Arithmetic arithmetic() {
        return run.network().arithmetic();
    }

    @Override
    public CheckResult result() {
        return result;
    }

    @Override
    public boolean isCheap() {
        return false;
    }
}
