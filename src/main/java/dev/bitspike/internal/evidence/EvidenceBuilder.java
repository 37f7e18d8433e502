package dev.bitspike.internal.evidence;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gathers an {@link Evidence}. */
public final class EvidenceBuilder {
    private final Evidence.Span span;
    private final List<Evidence.ComparedSignal> compared = new ArrayList<>();
    private final List<String> populations = new ArrayList<>();
    private final List<Evidence.ExpectedSpikes> firing = new ArrayList<>();
    private final List<String> leftOut = new ArrayList<>();
    private final List<String> doubts = new ArrayList<>();
    private final Set<String> assumptions = new LinkedHashSet<>();
    private final List<String> notes = new ArrayList<>();
    private final Set<Evidence.SourceView> views = EnumSet.noneOf(Evidence.SourceView.class);
    private boolean proved;

    EvidenceBuilder(Evidence.Span span) {
        this.span = span;
    }

    EvidenceBuilder(Evidence start) {
        this(start.span());
        compared.addAll(start.compared());
        populations.addAll(start.populations());
        firing.addAll(start.firing());
        leftOut.addAll(start.leftOut());
        doubts.addAll(start.doubts());
        assumptions.addAll(start.assumptions());
        notes.addAll(start.notes());
        views.addAll(start.views());
        proved = start.proved();
    }

    /** A signal with no compared value counts as left out, and casts doubt. */
    public EvidenceBuilder compared(String signal, long values, boolean active) {
        if (values == 0) {
            return doubt("no value of " + signal + " was compared");
        }
        compared.add(new Evidence.ComparedSignal(signal, values, active));
        return this;
    }

    public EvidenceBuilder population(String name) {
        populations.add(name);
        return this;
    }

    public EvidenceBuilder firing(String source, long spikes, long updates) {
        firing.add(new Evidence.ExpectedSpikes(source, spikes, updates));
        return this;
    }

    public EvidenceBuilder leftOut(String clause) {
        leftOut.add(clause);
        return this;
    }

    public EvidenceBuilder doubt(String clause) {
        doubts.add(clause);
        return this;
    }

    public EvidenceBuilder assumes(String clause) {
        assumptions.add(clause);
        return this;
    }

    public EvidenceBuilder note(String sentence) {
        notes.add(sentence);
        return this;
    }

    public EvidenceBuilder view(Evidence.SourceView view) {
        views.add(view);
        return this;
    }

    /** Records a proof. It drops the notes so far, since they tell what the simulated steps did not test, and the proof covers that. */
    public EvidenceBuilder proved() {
        proved = true;
        notes.clear();
        return this;
    }

    public Evidence build() {
        return new Evidence(
                List.copyOf(compared),
                List.copyOf(populations),
                span,
                List.copyOf(firing),
                List.copyOf(leftOut),
                List.copyOf(doubts),
                List.copyOf(assumptions),
                List.copyOf(notes),
                List.copyOf(views),
                proved);
    }
}
