package dev.bitspike.internal.engine.simd;

/**
 * The kernel that runs.
 *
 * @param bits the vector width; 0 for the scalar kernel
 * @param reason why the scalar kernel runs; empty for a vector kernel
 * @param automatic whether vectors were chosen for their speed, and not asked for
 */
public record Kernel(int bits, String reason, boolean automatic) {
    /** With fewer updates than this, compiling the loops that all plain neurons share takes longer than the scalar kernel does. */
    private static final long FEWEST_IN_A_RUN = 1 << 20;

    /** Likewise for a loop that may serve only one population. */
    private static final long FEWEST_IN_A_POPULATION = 1 << 22;

    public enum Choice {
        AUTO,
        SCALAR,
        VECTOR
    }

    public static Kernel scalar(String reason) {
        return new Kernel(0, reason, false);
    }

    public static Kernel vector(int bits) {
        return new Kernel(bits, "", false);
    }

    /** {@code AUTO} takes vectors where they are fast; {@code VECTOR} wherever they can run at all. */
    public static Kernel choose(Choice choice) {
        if (choice == Choice.SCALAR) {
            return scalar("asked for");
        }
        if (!VectorPlatform.isPresent()) {
            return scalar("the Vector API is off: start java with --add-modules jdk.incubator.vector");
        }
        return choice == Choice.VECTOR
                ? vector(VectorPlatform.bits())
                : VectorPlatform.whySlow()
                        .map(Kernel::scalar)
                        .orElseGet(() -> new Kernel(VectorPlatform.bits(), "", true));
    }

    /** Scalar if a run of so many updates would end before its loops are compiled, unless vectors were asked for. */
    public Kernel forRun(double updates) {
        return automatic && updates < FEWEST_IN_A_RUN ? scalar("too little work for vectors") : this;
    }

    /** The same for the work of one population that needs loops of its own. */
    public Kernel forPopulation(double updates) {
        return forRun(updates / FEWEST_IN_A_POPULATION * FEWEST_IN_A_RUN);
    }

    public boolean isVector() {
        return bits > 0;
    }

    public String name() {
        return isVector() ? "vector" : "scalar";
    }

    public String describe() {
        return isVector() ? "vector, " + bits + " bits" : "scalar (" + reason + ")";
    }
}
