package dev.bitspike.internal.verify.proof;

/** Ends a proof as undecided. The message is a clause that gives the reason, and a way out if there is one. */
final class NoProof extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean isFlaw;

    NoProof(String reason) {
        this(reason, false);
    }

    /** A flaw is one of the design, and so casts doubt on a simulation that matched too. */
    NoProof(String reason, boolean isFlaw) {
        super(reason);
        this.isFlaw = isFlaw;
    }

    String reason() {
        return String.valueOf(getMessage());
    }

    boolean isFlaw() {
        return isFlaw;
    }
}
