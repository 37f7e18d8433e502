package dev.bitspike.internal.support;

/** The sizes past which input is refused, before anything is allocated for it. */
public final class Limits {
    public static final int POPULATION_SIZE = 1 << 24;
    public static final long NEURONS = 1L << 27;
    public static final int POPULATIONS = 10_000;
    /** Weights of one connection, and elements of any array that is read whole. */
    public static final int ARRAY_ELEMENTS = 2_000_000_000;

    public static final int DELAY = 65_535;
    public static final int REFRACTORY_DELAY = 1 << 24;
    public static final int STEPS = 2_000_000_000;
    public static final int SAMPLES = 10_000_000;
    public static final int CHANNELS = 16;
    public static final int MODEL_CHARACTERS = 64 << 20;
    /** Of one value of a model or a rule, such as a rule's whole step. */
    public static final int VALUE_CHARACTERS = 1 << 20;

    public static final int LINE_CHARACTERS = 16 << 20;
    public static final long DECOMPRESSED_BYTES = 64L << 30;
    public static final int NESTING = 32;
    public static final int YAML_ALIASES = 1_000;
    public static final int SWEEP_POINTS = 100_000;
    public static final int THREADS = 256;
    public static final int RULE_PORTS = 256;
    public static final int RULE_OPERATIONS = 4_096;
    public static final int RULE_DEPTH = 100;
    public static final int RULE_NAME = 48;
    public static final int LATENCY = 1_000;

    private static final long MEBIBYTE = 1 << 20;

    private Limits() {}

    /** The count, which is a double so that a product of sizes cannot overflow on its way here. */
    public static int require(String what, double count, long limit) {
        if (count > (double) limit) {
            throw new BadInput(Decimals.show(count) + " " + what + " is past the limit of " + Decimals.grouped(limit)
                    + ". Use fewer, or split the job.");
        }
        return (int) count;
    }

    /** Refuses work whose estimated memory the heap cannot hold. */
    public static void requireHeap(String what, double bytes) {
        long heap = Runtime.getRuntime().maxMemory();
        if (bytes > 0.9 * (double) heap) {
            long needed = (long) (bytes / MEBIBYTE) + 1;
            throw new BadInput(what + " needs about " + Decimals.grouped(needed)
                    + " MB of memory, and the Java heap has " + Decimals.grouped(heap / MEBIBYTE)
                    + " MB. Raise it: BITSPIKE_OPTS=-Xmx" + (needed * 3 / 2 + 64) + "m");
        }
    }
}
