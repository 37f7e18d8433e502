package dev.bitspike.internal.model.synapse;

import dev.bitspike.internal.support.Limits;

/** Which source reaches which target. Each synapse names a slot of the bundle's {@link Weights}. */
public sealed interface Wiring permits Wiring.Dense, Wiring.OneToOne, Sparse, Convolution {
    int sources();

    int targets();

    /** The number of stored weights. */
    int slots();

    /** Visits the synapses that leave one source. */
    void forEachFrom(int pre, Visitor visitor);

    default void forEach(Visitor visitor) {
        for (int pre = 0; pre < sources(); pre++) {
            forEachFrom(pre, visitor);
        }
    }

    interface Visitor {
        void synapse(int pre, int post, int slot);
    }

    /** All to all; one source's weights lie together. */
    record Dense(int sources, int targets) implements Wiring {
        public Dense {
            Limits.require("weights in one connection", (double) sources * targets, Limits.ARRAY_ELEMENTS);
        }

        @Override
        public int slots() {
            return sources * targets;
        }

        @Override
        public void forEachFrom(int pre, Visitor visitor) {
            for (int post = 0; post < targets; post++) {
                visitor.synapse(pre, post, pre * targets + post);
            }
        }
    }

    record OneToOne(int slots) implements Wiring {
        @Override
        public int sources() {
            return slots;
        }

        @Override
        public int targets() {
            return slots;
        }

        @Override
        public void forEachFrom(int pre, Visitor visitor) {
            visitor.synapse(pre, pre, pre);
        }
    }
}
