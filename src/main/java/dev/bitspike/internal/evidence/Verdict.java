package dev.bitspike.internal.evidence;

/** A pass or a fail with its evidence. No pass can be made from evidence that compared nothing. */
public record Verdict(Status status, Evidence evidence) {
    public enum Status {
        PASS,
        FAIL,
        NOT_JUDGED
    }

    public Verdict {
        if (status == Status.PASS && evidence.comparedNothing()) {
            throw new IllegalArgumentException("a pass needs evidence that compared something");
        }
    }

    public static Verdict of(boolean failed, Evidence evidence) {
        return new Verdict(
                failed ? Status.FAIL : evidence.comparedNothing() ? Status.NOT_JUDGED : Status.PASS, evidence);
    }

    public boolean isPass() {
        return status == Status.PASS;
    }
}
