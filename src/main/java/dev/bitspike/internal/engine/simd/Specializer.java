package dev.bitspike.internal.engine.simd;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Loads a private copy of a kernel class for each shape of work. The copy holds its shape in a static final field, so the compiler drops the branches that it does not need, and no two shapes share a profile.
 */
final class Specializer<S extends Record, K> {

    private final String template;
    private final Class<K> kind;
    private final Map<S, K> copies = new ConcurrentHashMap<>();

    /** The template is named, not referenced, so that nothing loads it without the Vector API. */
    Specializer(String template, Class<K> kind) {
        this.template = template;
        this.kind = kind;
    }

    K get(S shape) {
        return copies.computeIfAbsent(shape, this::load);
    }

    /** For a copy's static initialiser: the shape that it was loaded for. */
    static <S> S shape(MethodHandles.Lookup copy, Class<S> type) {
        try {
            return requireNonNull(MethodHandles.classData(copy, "_", type), "load kernels through a Specializer");
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private K load(S shape) {
        try (InputStream bytes = requireNonNull(Specializer.class.getResourceAsStream(template + ".class"))) {
            Class<?> copy = MethodHandles.lookup()
                    .defineHiddenClassWithClassData(bytes.readAllBytes(), shape, true)
                    .lookupClass();
            Constructor<?> constructor = copy.getDeclaredConstructor();
            constructor.setAccessible(true);
            return kind.cast(constructor.newInstance());
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException("cannot load the kernel " + template, e);
        }
    }
}
