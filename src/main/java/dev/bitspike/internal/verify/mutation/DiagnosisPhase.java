package dev.bitspike.internal.verify.mutation;

/** The parts of a diagnosis, each with its share of the {@link DiagnosisBudget}. The names are JSON values. */
public enum DiagnosisPhase {
    VALUES("other values of registers and constants"),
    SINGLES("single changes"),
    PAIRS("pairs of changes"),
    TRIPLES("triples of changes"),
    CONFIRMATION("changes that fit the rows at the first mismatch, against the whole file");

    private final String subject;

    DiagnosisPhase(String subject) {
        this.subject = subject;
    }

    /** What the phase tries, in the plural. */
    public String subject() {
        return subject;
    }
}
