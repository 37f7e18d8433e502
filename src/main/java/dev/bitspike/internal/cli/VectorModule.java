package dev.bitspike.internal.cli;

/**
 * Loads the Vector API into a running JVM, which the launcher allows with {@code --add-exports}. Naming the module in {@code --add-modules} works too, but prints a warning on every run that nothing can silence.
 */
final class VectorModule {
    private VectorModule() {}

    static void loadIfAsked() {
        try {
            if (Boolean.getBoolean("bitspike.vector")) {
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, "jdk.incubator.vector");
            }
        } catch (ReflectiveOperationException expected) {
            // The scalar kernel then runs, and the output says why.
        }
    }
}
