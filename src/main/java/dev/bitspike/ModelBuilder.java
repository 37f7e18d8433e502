package dev.bitspike;

import dev.bitspike.internal.io.output.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Builds a register-level model under the {@code loihi} arithmetic. {@link Model#with} then sets anything else that a model file can. */
public final class ModelBuilder {
    private final List<Consumer<Json>> inputs = new ArrayList<>();
    private final List<Consumer<Json>> populations = new ArrayList<>();
    private final List<Consumer<Json>> connections = new ArrayList<>();

    ModelBuilder() {}

    /** Adds an input with so many lines. */
    public ModelBuilder input(String name, int size) {
        inputs.add(json -> json.object(name, input -> input.put("size", size)));
        return this;
    }

    /** Adds neurons that share their registers, which are named as in a model file: {@code Map.of("vth_mant", 100)}. */
    public ModelBuilder population(String name, int size, Map<String, Integer> registers) {
        Map<String, Integer> copy = new TreeMap<>(registers);
        populations.add(json -> json.object(
                name,
                population -> population
                        .put("size", size)
                        .object("registers", out -> copy.forEach((key, value) -> out.put(key, value.longValue())))));
        return this;
    }

    /** Adds a dense connection: a row of mantissas for each target, times 2^{@code weightExp}, arriving {@code delay} steps later. */
    public ModelBuilder connect(String from, String to, int[][] mantissas, int weightExp, int delay) {
        List<double[]> rows = Arrays.stream(mantissas)
                .map(row -> Arrays.stream(row).asDoubleStream().toArray())
                .toList();
        connections.add(json -> json.put("from", from)
                .put("to", to)
                .rows("weights", rows)
                .put("weight_exp", weightExp)
                .put("delay", delay));
        return this;
    }

    /** Checks the model and returns it. */
    public Model build() {
        return Model.parse(Json.compact(json -> json.object("inputs", out -> inputs.forEach(each -> each.accept(out)))
                .object("populations", out -> populations.forEach(each -> each.accept(out)))
                .objects("connections", connections, (out, each) -> each.accept(out))));
    }
}
