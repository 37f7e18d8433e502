package dev.bitspike;

import dev.bitspike.internal.model.neuron.ClosedForms;

/** What theory says of a leaky integrate-and-fire neuron under a constant current. Every value is in SI units. */
public final class LifTheory {
    private final ClosedForms forms;

    LifTheory(ClosedForms forms) {
        this.forms = forms;
    }

    /** The voltage that the membrane would settle at if it never fired. */
    public double steadyState(double current) {
        return forms.steadyState(current);
    }

    /** The current above which it fires. */
    public double rheobase() {
        return forms.rheobase();
    }

    /** The time from rest to the first spike; infinite at or below the rheobase. */
    public double firstSpike(double current) {
        return forms.firstSpike(current);
    }

    /** The time between spikes; infinite at or below the rheobase. */
    public double interval(double current) {
        return forms.interval(current);
    }

    /** Spikes a second. */
    public double rate(double current) {
        return forms.rate(current);
    }

    /** The reset voltage that gives a rate at a current. */
    public double resetFor(double rate, double current) {
        return forms.resetFor(rate, current);
    }
}
