package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.rule.Netlist;
import java.util.List;
import java.util.function.Predicate;

/** The rows of a device's file, which can be read again and again. */
public interface TraceSource {
    /** For messages. */
    String name();

    /** The outputs that it has, in the order of the rule's lines. */
    List<Netlist.Output> shown();

    /** Whether each row gives its own states, as unit vectors do. */
    boolean standsAlone();

    /** What reading a file showed beside its rows, in the forms that {@link Evidence} has them. The hints are notes for a mismatch only. */
    record Remarks(List<String> notes, List<String> assumptions, List<String> doubts, List<String> hints) {
        public static final Remarks NONE = new Remarks(List.of(), List.of(), List.of(), List.of());
    }

    /** Hands over rows until the sink returns false. */
    Remarks read(Predicate<TraceRow> sink);

    /** The name that the file has for an output. */
    default String column(Netlist.Output output) {
        return output.name() + (standsAlone() && output.isState() ? "_next" : "");
    }

    /** The user's name for an overflow of the rule, where the rule's own lines are named otherwise. */
    default String rail(String name) {
        return name;
    }
}
