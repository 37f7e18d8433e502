package dev.bitspike.internal.engine.simd;

import java.util.List;
import java.util.Optional;
import jdk.incubator.vector.VectorShape;

/** Whether this JVM has the Vector API, and whether it would be fast here. */
final class VectorPlatform {
    private static final int WIDEST = 512;
    private static final int NARROWEST = 128;

    private VectorPlatform() {}

    static boolean isPresent() {
        try {
            Class.forName("jdk.incubator.vector.VectorShape", false, VectorPlatform.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }

    static int bits() {
        return Math.max(NARROWEST, Math.min(WIDEST, Integer.highestOneBit(PreferredShape.BITS)));
    }

    /** Without C2 or wide enough registers, vector code is 10 to 30 times slower than scalar. */
    static Optional<String> whySlow() {
        String mode = System.getProperty("java.vm.info", "");
        String vm = System.getProperty("java.vm.name", "");
        if (!vm.contains("Server") || mode.contains("interpreted") || mode.contains("emulated-client")) {
            return Optional.of("this JVM runs without the C2 compiler");
        }
        boolean x86 = List.of("amd64", "x86_64").contains(System.getProperty("os.arch", ""));
        if (PreferredShape.BITS < (x86 ? 256 : NARROWEST)) {
            return Optional.of(x86 ? "this processor or JVM has no AVX2" : "this processor has no 128-bit vectors");
        }
        return Optional.empty();
    }

    /** Loaded only once the module is known to be there. */
    private static final class PreferredShape {
        static final int BITS = VectorShape.preferredShape().vectorBitSize();
    }
}
