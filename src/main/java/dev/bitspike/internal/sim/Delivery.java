package dev.bitspike.internal.sim;

import dev.bitspike.internal.fixed.IntegerCells;
import dev.bitspike.internal.kernel.Cells;
import dev.bitspike.internal.kernel.Sums;
import dev.bitspike.internal.model.Arithmetic;
import dev.bitspike.internal.model.Bundle;
import dev.bitspike.internal.model.Connection;
import dev.bitspike.internal.model.Events;
import org.jspecify.annotations.Nullable;

/** Carries one connection's arriving events into its target's sums. */
final class Delivery {
    private final int port;
    private final History source;
    private final int[] bounds;
    private final int[] delays;
    private final Fan[] fans;
    private final Sums target;
    /** Under {@code after_sum}, the connection's own sum, which is shifted as a whole. */
    private final @Nullable Sums own;

    private final double afterSum;

    Delivery(Connection connection, Arithmetic arithmetic, Cells cells, History source, int[] bounds) {
        this.source = source;
        this.bounds = bounds;
        port = connection.port();
        target = cells.sums(port);
        afterSum = connection.floatScale();
        boolean integer = cells instanceof IntegerCells;
        boolean shiftsSum = integer && arithmetic.weightShift() == Arithmetic.WeightShift.AFTER_SUM && afterSum < 1;
        int size = bounds[bounds.length - 1];
        own = !shiftsSum ? null : target.isInts() ? Sums.ofInts(size) : Sums.ofReals(size);
        Scaling scaling = shiftsSum
                ? new Scaling(0, 1)
                : integer && afterSum < 1
                        ? new Scaling(-connection.weightFormat().exponent(), 1)
                        : new Scaling(0, afterSum);
        delays = connection.bundles().stream().mapToInt(Bundle::delay).toArray();
        fans = connection.bundles().stream()
                .map(bundle -> Fan.of(bundle, scaling, own != null ? own : target, bounds))
                .toArray(Fan[]::new);
    }

    int port() {
        return port;
    }

    boolean hasArrivals(int step) {
        for (int delay : delays) {
            if (source.sent(step - delay).count() > 0) {
                return true;
            }
        }
        return false;
    }

    boolean scatters(int step) {
        for (int bundle = 0; bundle < fans.length; bundle++) {
            if (fans[bundle].scatters(source.sent(step - delays[bundle]))) {
                return true;
            }
        }
        return false;
    }

    /** What every part does before any part {@link #deliver}s, if the step {@link #scatters}. */
    void scatter(int step, int part) {
        for (int bundle = 0; bundle < fans.length; bundle++) {
            Events events = source.sent(step - delays[bundle]);
            if (fans[bundle].scatters(events)) {
                fans[bundle].scatter(events, part);
            }
        }
    }

    /** Returns whether any event arrived. */
    boolean deliver(int step, int part) {
        if (!hasArrivals(step)) {
            return false;
        }
        for (int bundle = 0; bundle < fans.length; bundle++) {
            Events events = source.sent(step - delays[bundle]);
            if (events.count() > 0) {
                fans[bundle].spread(events, part);
            }
        }
        if (own != null) {
            for (int i = bounds[part]; i < bounds[part + 1]; i++) {
                target.add(i, Math.floor(own.get(i) * afterSum));
            }
            own.clear(bounds[part], bounds[part + 1]);
        }
        return true;
    }
}
