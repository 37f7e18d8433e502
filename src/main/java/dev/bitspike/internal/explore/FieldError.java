package dev.bitspike.internal.explore;

import dev.bitspike.internal.support.BadInput;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A refusal that belongs beside one field of the page. */
final class FieldError extends RuntimeException {
    private final String field;

    FieldError(String field, @Nullable String message) {
        super(message);
        this.field = field;
    }

    String field() {
        return field;
    }

    static <T> T guard(String field, Supplier<T> action) {
        try {
            return action.get();
        } catch (BadInput refused) {
            throw new FieldError(field, refused.getMessage());
        }
    }
}
