package dev.bitspike.internal.sim;

import dev.bitspike.internal.model.RealParameter;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.model.stimulus.Waveform;
import dev.bitspike.internal.support.Threefry;
import java.io.Reader;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** The events of an input's own generator; silence if it has none. */
record GeneratedStimulus(Input input, long seed) implements Stimulus {
    @Override
    public Extent extent() {
        List<RealParameter> rows = List.of();
        boolean whole = true;
        if (input.generator() instanceof Generator.Poisson) {
            rows = List.of(RealParameter.ONE);
        } else if (input.generator() instanceof Generator.Wave wave) {
            rows = List.of(wave.amplitude());
            whole = wave.waveform() instanceof Waveform.Step || wave.waveform() instanceof Waveform.Pulse;
        } else if (input.generator() instanceof Generator.Recorded recorded) {
            rows = recorded.rows();
        }
        whole &= rows.stream()
                .allMatch(row -> row.map(value -> value - Math.rint(value)).isAll(0));
        return new Extent(
                OptionalInt.empty(),
                OptionalInt.empty(),
                rows.stream().mapToDouble(RealParameter::magnitude).max().orElse(0),
                whole ? Optional.empty() : Optional.of("inputs." + input.name() + ": the generator's value"));
    }

    @Override
    public OptionalInt lastEvent() {
        return input.generator() instanceof Generator.Recorded recorded ? recorded.lastEvent() : OptionalInt.empty();
    }

    @Override
    public Reader open(int sample) {
        int size = input.size();
        if (input.generator() instanceof Generator.Poisson poisson) {
            Threefry draws = Threefry.of(seed, "poisson", input.name(), sample);
            return (step, into) -> {
                for (int i = 0; i < size; i++) {
                    if (draws.uniform(i, step) < poisson.probability().get(i)) {
                        into.addSpike(i);
                    }
                }
            };
        }
        if (input.generator() instanceof Generator.Wave wave) {
            return (step, into) -> addRow(wave.amplitude(), wave.waveform().at(step), into);
        }
        if (input.generator() instanceof Generator.Recorded recorded) {
            return (step, into) ->
                    addRow(step < recorded.rows().size() ? recorded.rows().get(step) : RealParameter.ZERO, 1, into);
        }
        return (step, into) -> {};
    }

    private void addRow(RealParameter row, double factor, Events into) {
        for (int i = 0; factor != 0 && i < input.size(); i++) {
            into.add(i, row.get(i) * factor);
        }
    }
}
