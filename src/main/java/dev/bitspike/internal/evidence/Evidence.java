package dev.bitspike.internal.evidence;

import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * What a verdict rests on. The checkers only count; what makes a pass doubtful is worked out here, once for all of them.
 *
 * @param compared the signals of which at least one value was compared
 * @param populations those that the signals belong to; empty for a single neuron
 * @param firing one for each compared neuron or population that is able to fire
 * @param leftOut what was not compared, as clauses
 * @param doubts what may hide a fault, as clauses
 * @param notes further remarks, as sentences
 * @param views how the design's source was read; empty if none was
 * @param proved whether a proof covers the inputs that the steps lack
 */
public record Evidence(
        List<ComparedSignal> compared,
        List<String> populations,
        Span span,
        List<ExpectedSpikes> firing,
        List<String> leftOut,
        List<String> doubts,
        List<String> assumptions,
        List<String> notes,
        List<SourceView> views,
        boolean proved) {
    /** {@code active} is whether any expected value was not 0. */
    public record ComparedSignal(String name, long values, boolean active) {}

    /** The spikes that the reference fires in so many updates. */
    public record ExpectedSpikes(String source, long spikes, long updates) {}

    /** The length of what was compared. With {@code standAlone}, the steps are independent rows, as unit vectors are. */
    public record Span(long samples, long steps, boolean standAlone) {
        public static Span ofSteps(long steps) {
            return new Span(1, steps, false);
        }
    }

    public enum SourceView {
        SIMULATION,
        SYNTHESIS
    }

    public boolean comparedNothing() {
        return compared.isEmpty() || span.samples() == 0 || span.steps() == 0;
    }

    public long spikes() {
        return firing.stream().mapToLong(ExpectedSpikes::spikes).sum();
    }

    /** The reasons why a pass holds only in part, as clauses. For example, a design with no threshold matches a reference that never fires, and a stuck output matches a constant one. */
    public List<String> limits() {
        List<String> limits = new ArrayList<>(doubts);
        if (!proved) {
            sources(each -> each.spikes() == 0).ifPresent(names -> limits.add(names + " never fired"));
            sources(each -> each.spikes() == each.updates())
                    .ifPresent(names -> limits.add(names + " fired in every step"));
            if (!comparedNothing() && compared.stream().noneMatch(ComparedSignal::active)) {
                limits.add("every expected value is 0");
            }
        }
        return limits;
    }

    private Optional<String> sources(Predicate<ExpectedSpikes> chosen) {
        return Optional.of(firing.stream()
                        .filter(each -> each.updates() > 0 && chosen.test(each))
                        .map(ExpectedSpikes::source)
                        .toList())
                .filter(names -> !names.isEmpty())
                .map(Names::some);
    }

    public static EvidenceBuilder of(Span span) {
        return new EvidenceBuilder(span);
    }

    /** A builder that starts with all of this. */
    public EvidenceBuilder and() {
        return new EvidenceBuilder(this);
    }
}
