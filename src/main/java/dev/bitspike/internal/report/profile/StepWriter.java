package dev.bitspike.internal.report.profile;

import dev.bitspike.internal.cost.StepCost;
import java.util.function.Consumer;

/** Writes the cost of each step to a file as it comes. */
public interface StepWriter extends Consumer<StepCost> {
    /** Ends the file. */
    void close();
}
