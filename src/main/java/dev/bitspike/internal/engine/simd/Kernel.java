package dev.bitspike.internal.engine.simd;

/**
 * The kernel that runs.
 *
 * @param bits the vector width; 0 for the scalar kernel
 * @param reason why the scalar kernel runs; empty for a vector kernel
 */
public record Kernel(int bits, String reason) {
    public enum Choice {
        AUTO,
        SCALAR,
        VECTOR
    }

    public static Kernel scalar(String reason) {
        return new Kernel(0, reason);
    }

    public static Kernel vector(int bits) {
        return new Kernel(bits, "");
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
                : VectorPlatform.whySlow().map(Kernel::scalar).orElseGet(() -> vector(VectorPlatform.bits()));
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
