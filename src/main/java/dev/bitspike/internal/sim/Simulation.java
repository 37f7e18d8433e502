package dev.bitspike.internal.sim;

import dev.bitspike.internal.engine.ForcedSpikes;
import dev.bitspike.internal.engine.NeuronState;
import dev.bitspike.internal.engine.fixed.IntegerState;
import dev.bitspike.internal.engine.reference.FloatState;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.network.Schedule;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.model.synapse.DelayGroup;
import dev.bitspike.internal.sim.delivery.SpikeHistory;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A run in progress on one engine. Observers read the last step from it. Close it to end its threads. */
public final class Simulation implements AutoCloseable {
    private final Run run;
    private final Engine engine;
    private final Kernel kernel;
    private final WorkerPool workers;
    private final List<Stimulus> stimuli;
    private final Stimulus.Reader[] readers;
    private final SpikeHistory[] histories;

    /** By input, where its events are copied from, if they are. */
    private final @Nullable SpikeHistory[] leaders;

    private final PopulationStepper[] steppers;
    private final PopulationStepper[] order;
    private final int[] sourceOf;
    private final long[] resetPhase;
    private final int[] currents;
    private final int[] voltages;
    private int sample;
    private int step = -1;

    /** The fixed engine needs a register-level network; the float engine lowers any. */
    public Simulation(Run given, Engine engine) {
        this.engine = engine;
        Execution asked = given.execution();
        run = (engine == Engine.FLOAT ? given.lowered() : given)
                .with(new Execution(asked.kernel().forRun((double) given.updates()), asked.threads()));
        Network network = run.network();
        Limits.requireHeap(
                "a run of " + Decimals.counted(network.neurons(), "neuron"),
                (double) network.neurons() * (engine == Engine.FIXED ? 24 : 48));
        stimuli = network.inputs().stream().map(run::stimulus).toList();
        readers = new Stimulus.Reader[stimuli.size()];
        leaders = new SpikeHistory[stimuli.size()];
        sourceOf = network.connections().stream()
                .mapToInt(connection -> network.sourceIndex(connection.from()))
                .toArray();
        int[] longestDelay = new int[network.sources().size()];
        Arrays.fill(longestDelay, -1);
        for (int c = 0; c < sourceOf.length; c++) {
            for (DelayGroup group : network.connections().get(c).delayGroups()) {
                longestDelay[sourceOf[c]] = Math.max(longestDelay[sourceOf[c]], group.delay());
            }
        }
        histories = new SpikeHistory[longestDelay.length];
        Arrays.setAll(
                histories,
                source -> new SpikeHistory(
                        longestDelay[source],
                        source < stimuli.size()
                                && !(run.stimuli()
                                                .get(network.inputs()
                                                        .get(source)
                                                        .name())
                                        instanceof LiveStimulus)));
        steppers = new PopulationStepper[network.populations().size()];
        for (int p = 0; p < steppers.length; p++) {
            Population population = network.populations().get(p);
            steppers[p] = new PopulationStepper(run, p, newState(population), histories);
        }
        order = Schedule.updateOrder(network.populations(), network.connections()).stream()
                .map(p -> steppers[p])
                .toArray(PopulationStepper[]::new);
        currents = network.populations().stream()
                .mapToInt(population -> population.neurons().shownAs("u"))
                .toArray();
        voltages = network.populations().stream()
                .mapToInt(population -> population.neurons().shownAs("v"))
                .toArray();
        resetPhase = Schedule.leastDelays(network);
        workers = new WorkerPool(
                Arrays.stream(steppers).mapToInt(PopulationStepper::parts).max().orElse(1));
        kernel = kernelInUse();
        beginSample(0);
    }

    private NeuronState newState(Population population) {
        Network network = run.network();
        Kernel own = population.neurons().isPlain()
                ? run.execution().kernel()
                : run.execution().kernel().forPopulation((double) population.size() * run.steps() * run.samples());
        if (engine == Engine.FLOAT) {
            return new FloatState(
                    population,
                    network.settings().seed(),
                    own,
                    port -> network.connectionsInto(population.name()).stream()
                            .anyMatch(connection -> connection.port() == port));
        }
        for (Connection connection : network.connectionsInto(population.name())) {
            int source = network.sourceIndex(connection.from());
            Optional<String> fraction =
                    source < stimuli.size() ? stimuli.get(source).extent().fraction() : Optional.empty();
            if (fraction.isPresent()) {
                throw new BadInput(fraction.get()
                        + " is not a whole number, and the integer core takes only those. Round the values, or give the input a gain, such as inputs."
                        + connection.from() + ".gain=256, which also makes it 256 times stronger.");
            }
        }
        double[] bounds = new double[1 + population.neurons().channelNames().size()];
        Arrays.setAll(bounds, port -> SumBounds.quick(run, population, port));
        // Sums in ints are twice as fast, so a closer bound is worth its pass over the weights.
        Arrays.setAll(
                bounds,
                port -> IntegerState.sumsInInts(
                                bounds[port], network.arithmetic().shift())
                        ? bounds[port]
                        : SumBounds.close(run, population, port));
        if (Arrays.stream(bounds)
                .anyMatch(bound ->
                        bound > 0x1p53 || Math.scalb(bound, network.arithmetic().shift()) > 0x1p62)) {
            throw new BadInput(
                    "the input to " + Names.quote(population.name())
                            + " could sum past what is added exactly (2^53, or 2^62 after the shift). Use smaller stimulus values.");
        }
        return new IntegerState(population, network.settings(), own, bounds);
    }

    /** A vector kernel only if every population runs on it. */
    private Kernel kernelInUse() {
        Kernel asked = run.execution().kernel();
        for (PopulationStepper stepper : steppers) {
            String reason = stepper.state().whyScalar();
            if (asked.isVector() && !reason.isEmpty()) {
                return Kernel.scalar(Names.printable(
                                network().populations().get(stepper.index()).name()) + ": " + reason);
            }
        }
        return asked;
    }

    /**
     * Takes each input's events from a simulation that has the same stimulus, in place of reading them again. That one must from now on
     * begin each sample, and take each step, just before this one does.
     */
    @SuppressWarnings(
            "ReferenceEquality") // Equal stimuli are the same object, and comparing their contents would read them.
    public void shareInputs(Simulation leader) {
        for (int input = 0; input < Math.min(stimuli.size(), leader.stimuli.size()); input++) {
            Input own = network().inputs().get(input);
            Stimulus file = run.stimuli().get(own.name());
            if (file != null
                    && file
                            == leader.run
                                    .stimuli()
                                    .get(leader.network().inputs().get(input).name())
                    && own.gain().equals(leader.network().inputs().get(input).gain())
                    && run.steps() == leader.run.steps()
                    && histories[input].canCopy(leader.histories[input])) {
                leaders[input] = leader.histories[input];
            }
        }
    }

    /** Clears all state and spikes in flight, and goes to just before the sample's first step. */
    public void beginSample(int index) {
        sample = index;
        step = -1;
        for (int input = 0; input < readers.length; input++) {
            SpikeHistory leader = leaders[input];
            readers[input] =
                    leader == null ? stimuli.get(input).open(index) : (at, into) -> into.addAll(leader.sent(at));
        }
        for (SpikeHistory history : histories) {
            history.clear();
        }
        for (PopulationStepper stepper : steppers) {
            stepper.beginSample(index);
        }
    }

    public void advance() {
        beginStep();
        for (PopulationStepper stepper : order) {
            stepper.advance(step, workers);
        }
    }

    /**
     * A step in lock-step with a leader that has just taken it: the leader's spikes reach the synapses and reset the neurons, while {@link #spikes} gives what this engine would have fired. A spike with a value keeps its own, if the neuron would have fired by itself. Both must have the same populations.
     */
    public void advanceFollowing(Simulation leader) {
        advanceFollowing(population ->
                Optional.of(new ForcedSpikes(leader.state(population).spikes(), leader.state(population)::spike)));
    }

    /** The same with spikes from anywhere; a population that is given none goes its own way. */
    public void advanceFollowing(IntFunction<Optional<ForcedSpikes>> fired) {
        beginStep();
        for (PopulationStepper stepper : order) {
            fired.apply(stepper.index())
                    .ifPresentOrElse(mask -> stepper.follow(step, mask, workers), () -> stepper.advance(step, workers));
        }
    }

    private void beginStep() {
        step++;
        for (int input = 0; input < readers.length; input++) {
            histories[input].read(readers[input], step, run.steps());
        }
        for (int p = 0; p < steppers.length; p++) {
            if (wasCleared(p)) {
                steppers[p].state().clear();
            }
        }
    }

    /** The run as this engine sees it: for the float engine, lowered. */
    public Run run() {
        return run;
    }

    public Network network() {
        return run.network();
    }

    public Kernel kernel() {
        return kernel;
    }

    public int sample() {
        return sample;
    }

    /** The step last taken; -1 before the first. */
    public int step() {
        return step;
    }

    public NeuronState state(int population) {
        return steppers[population].state();
    }

    /** For the fixed engine only. */
    public IntegerState integerState(int population) {
        return (IntegerState) state(population);
    }

    /** For the float engine only. */
    public FloatState floatState(int population) {
        return (FloatState) state(population);
    }

    /** What a trace shows as a neuron's {@code u}; 0 if it has no such state. */
    public double current(int population, int neuron) {
        return currents[population] < 0 ? 0 : state(population).state(currents[population], neuron);
    }

    /** Likewise for {@code v}. */
    public double voltage(int population, int neuron) {
        return voltages[population] < 0 ? 0 : state(population).state(voltages[population], neuron);
    }

    /** Whether the periodic reset cleared the population just before the last step. */
    public boolean wasCleared(int population) {
        return run.resetEvery() > 0 && step % run.resetEvery() == resetPhase[population] % run.resetEvery();
    }

    /** How many threads share a population, each with an equal range of its neurons. */
    public int parts(int population) {
        return steppers[population].parts();
    }

    /** Lets an observer read a population on those threads: runs the work once for each part, and waits for all. */
    public void share(int population, IntConsumer work) {
        workers.run(parts(population), work);
    }

    /** The neurons that fired in the last step. */
    public int spikeCount(int population) {
        return steppers[population].spikeCount();
    }

    public Events spikes(int population) {
        return steppers[population].spikes();
    }

    /** How many spikes one of the events of {@link #spikes} counts as. */
    public long timesFired(int population, int event) {
        return network().populations().get(population).neurons().firesSeveral()
                ? (long) spikes(population).value(event)
                : 1;
    }

    public Events inputEvents(int input) {
        return histories[input].sent(step);
    }

    /** The events that entered a connection's group of this delay in the last step. */
    public Events arrivals(int connection, int delay) {
        return histories[sourceOf[connection]].sent(step - delay);
    }

    /** What each population did since the last call. */
    public Totals takeTotals() {
        return new Totals(
                engine,
                kernel,
                Arrays.stream(steppers).map(PopulationStepper::takeActivity).toList());
    }

    @Override
    public void close() {
        workers.close();
    }
}
