package dev.bitspike.internal.verify.coverage;

import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Op;
import dev.bitspike.internal.rule.Term;
import dev.bitspike.internal.support.Names;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Sorts bins and mutants into the groups of a report. The names are JSON keys, so every report lists them all, even the empty ones. A
 * term belongs to a part of the neuron by the name that the built-in rules give its line or its port.
 */
public final class ScoreGroups {
    /** The groups of bins. */
    public enum BinGroup {
        BEHAVIOURS,
        REGISTER_VALUES,
        STATE_VALUES,
        CHANNEL_VALUES,
        ROUNDING,
        RAILS,
        CLAMPS,
        THRESHOLD_TIES,
        SHIFTS,
        INPUT_BITS,
        PRODUCT_BITS,
        SUM_VALUES,
        NOISE,
        EXPONENTIAL
    }

    /** The parts of a neuron that have a group of mutants, beside those of the kinds of mistake. */
    public enum NeuronPart {
        DECAY("[uv]_kept"),
        BIAS("bias"),
        CLAMPS("x"),
        THRESHOLD("threshold|spike"),
        REFRACTORY("held|ref'");

        private final Pattern lines;

        NeuronPart(String lines) {
            this.lines = Pattern.compile(lines);
        }

        public static Optional<NeuronPart> of(Netlist netlist, Term term) {
            return Arrays.stream(values())
                    .filter(part -> part.lines.matcher(owner(netlist, term)).matches()
                            && (part != CLAMPS || term.op() == Op.MIN || term.op() == Op.MAX))
                    .findFirst();
        }
    }

    private static final Pattern NOISE = Pattern.compile("noise|noise_gain|draw");
    private static final Pattern EXPONENTIAL =
            Pattern.compile("exponential|exp_v|exp_slope|power|whole|fraction|cubic");
    private static final Pattern CHANNEL = Pattern.compile("c\\d+_.*");

    private ScoreGroups() {}

    public static String title(Enum<?> group) {
        return Names.key(group).replace('_', ' ');
    }

    /** {@code plain} is the group that the bin has outside the extension. */
    static BinGroup of(Netlist netlist, Term term, BinGroup plain) {
        String owner = owner(netlist, term);
        return NOISE.matcher(owner).matches()
                ? BinGroup.NOISE
                : EXPONENTIAL.matcher(owner).matches()
                        ? BinGroup.EXPONENTIAL
                        : (term.op() == Op.PORT && CHANNEL.matcher(owner).matches()) ? BinGroup.CHANNEL_VALUES : plain;
    }

    private static String owner(Netlist netlist, Term term) {
        return term.line() < 0
                ? term.name()
                : netlist.rule().lines().get(term.line()).name();
    }
}
