package dev.bitspike.internal.sim;

/** Gives each sample an observer of its own, so that samples can run side by side. */
public interface SampleObservers {
    SampleObservers NONE = sample -> new SampleObserver() {
        @Override
        public void step(Simulation simulation) {}

        @Override
        public void finish() {}
    };

    /** It may be called on any thread. */
    SampleObserver forSample(int sample);

    interface SampleObserver extends Observer {
        /** Hands over what it saw. It is called in the order of the samples, and on one thread. */
        void finish();
    }
}
