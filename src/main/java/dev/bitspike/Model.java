package dev.bitspike;

import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.ClosedForms;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A network of integer or float neurons. It is immutable, and may be shared between threads. */
public final class Model {
    private final ModelSource source;
    private final List<Assignment> overrides;
    private final List<String> notes = new ArrayList<>();
    private final Network network;

    Model(ModelSource source, List<Assignment> overrides) {
        this.source = source;
        this.overrides = overrides;
        network = source.network(overrides, notes::add);
    }

    /** Reads a YAML, JSON or Lava-DL {@code .net} file. */
    public static Model load(Path file) {
        return new Model(ModelSource.open(file), List.of());
    }

    /** Reads any model with the length of its step, such as {@code "0.1 ms"}, which a NIR graph needs. */
    public static Model load(Path file, String dt) {
        return new Model(ModelSource.open(file), List.of(new Assignment("dt", dt)));
    }

    /** Reads the text of a model file that names no other file. */
    public static Model parse(String yaml) {
        return new Model(ModelSource.ofText("model", yaml), List.of());
    }

    /** One of the models that {@code bitspike example} lists. */
    public static Model example(String name) {
        return new Model(ModelSource.open("example:" + name), List.of());
    }

    /** Starts an empty register-level model. */
    public static ModelBuilder builder() {
        return new ModelBuilder();
    }

    /** A copy with one value changed, as by {@code --set}: for instance {@code with("arithmetic.decay_bits", "16")}. */
    public Model with(String path, String value) {
        return new Model(
                source,
                Stream.concat(overrides.stream(), Stream.of(new Assignment(path, value)))
                        .toList());
    }

    /** The names of the inputs. */
    public List<String> inputs() {
        return network.inputs().stream().map(Input::name).toList();
    }

    /** The names of the populations, in the order of the outputs. */
    public List<String> populations() {
        return network.populations().stream().map(Population::name).toList();
    }

    /** The number of neurons of a population, or of lines of an input. */
    public int size(String name) {
        return network.sources().get(network.sourceIndex(name)).size();
    }

    /** What was read otherwise than it was written, such as a delay rounded to whole steps. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** The closed forms of one neuron in physical units. They leave out noise, adaptation and every other extension. */
    public LifTheory theory(String population, int neuron) {
        Population found = network.populations().get(network.populationIndex(population));
        if (!(found.neurons() instanceof PhysicalNeuron physical)) {
            throw new BadInput(
                    Names.quote(population) + " is not in physical units. Ask for a population with a neuron: key.");
        }
        return new LifTheory(ClosedForms.of(physical, Objects.checkIndex(neuron, found.size())));
    }

    /** A run of so many steps, to which stimuli can be added. */
    public Experiment run(int steps) {
        return new Experiment(Run.of(network, (int) new Range(1, Limits.STEPS).require(steps)));
    }
}
