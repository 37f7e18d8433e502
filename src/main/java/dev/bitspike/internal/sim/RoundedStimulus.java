package dev.bitspike.internal.sim;

import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.model.stimulus.Stimulus;
import java.io.Reader;
import java.util.Optional;

/** A stimulus through an input's gain: each value is multiplied by it and rounded, halves to even. */
record RoundedStimulus(Stimulus raw, double gain) implements Stimulus {
    @Override
    public Extent extent() {
        Extent extent = raw.extent();
        return new Extent(extent.samples(), extent.steps(), Math.rint(extent.magnitude() * gain), Optional.empty());
    }

    @Override
    public Reader open(int sample) {
        Reader reader = raw.open(sample);
        Events real = new Events();
        return (step, into) -> {
            real.clear();
            reader.read(step, real);
            for (int event = 0; event < real.count(); event++) {
                into.add(real.index(event), Math.rint(real.value(event) * gain));
            }
        };
    }
}
