package dev.bitspike.internal.quantize;

/**
 * Something that a quantization could not keep.
 *
 * @param subject the population or the connection
 * @param severity compares findings of one topic; more is worse
 */
record Finding(Topic topic, String subject, double severity, String sentence) {
    enum Topic {
        THRESHOLD,
        WEIGHTS,
        OVERFLOW,
        /** No change is tried against it. */
        REMARK
    }

    static Finding remark(String subject, String sentence) {
        return new Finding(Topic.REMARK, subject, 0, sentence);
    }

    String text() {
        return subject + ": " + sentence;
    }
}
