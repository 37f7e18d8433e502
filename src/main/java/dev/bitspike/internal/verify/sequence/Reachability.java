package dev.bitspike.internal.verify.sequence;

import java.util.HashSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.Optional;
import java.util.ArrayList;
import dev.bitspike.internal.verify.coverage.Circumstance;
import java.util.stream.Collectors;
import dev.bitspike.internal.verify.unit.Domain;
import java.util.List;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Range;
import java.util.Set;
import dev.bitspike.internal.verify.unit.ValueSet;
/** Bounds on the states that follow from a reset. What they exclude cannot be reached; what they allow may not be either. */
public final class Reachability {
    /** The most steps times terms that are followed. A state that still grows then gets its whole type. */
    private static final int EFFORT = 200_000;

    /** The most combinations of inputs and registers, and the most steps times terms, of a search. */
private static final int MOST_CHOICES = 512;

private static final double SEARCH_EFFORT = 3e7;

private Reachability() {}

    /** The domain with each state narrowed to what it can hold within so many steps of its start. */
    public static Domain within(Domain whole, int steps) { return bySearch(whole, steps).orElseGet(() -> byIntervals(whole, steps)); }

/** Tries every input in every state that is found, if that is soon done. It takes the registers for inputs, which can only add states. */
private static Optional<Domain> bySearch(Domain whole, int steps) {
 Netlist netlist = whole.netlist();
 int free = netlist.ports() - netlist.states().size();
 double choices = whole.size(free);
 if (choices > MOST_CHOICES || netlist.states().stream().mapToInt(state -> state.type().bits()).sum() >= Long.SIZE) { return Optional.empty(); }
 List<long[]> inputs = LongStream.range(0, (long) choices).mapToObj(index -> whole.combination(index, new long[free])).toList();
 long[] values = netlist.start();
 List<Range> ranges = new ArrayList<>(netlist.states().stream().map(state -> Range.of(values[state.port()])).toList());
 Set<Long> seen = new HashSet<>();
 List<long[]> frontier = List.of(netlist.start());
 for (int step = 0; step < steps && !frontier.isEmpty(); step++) {
  List<long[]> found = new ArrayList<>();
  for (long[] from : frontier) {
   if (seen.size() * choices * netlist.size() > SEARCH_EFFORT) { return Optional.empty(); }
   for (long[] input : inputs) {
    System.arraycopy(input, 0, from, 0, free);
    if (whole.allows(netlist.evaluate(from)) && seen.add(packed(netlist.states(), from))) {
     long[] next = from.clone();
     netlist.advance(next);
     found.add(next);
     IntStream.range(0, ranges.size()).forEach(k -> ranges.set(k, ranges.get(k).hull(Range.of(next[free + k]))));
    }
   }
  }
  frontier = found;
 }
 Domain domain = whole;
 for (int k = 0; k < ranges.size(); k++) { domain = domain.with(free + k, ValueSet.of(ranges.get(k))); }
 return Optional.of(domain);
}

private static long packed(List<Netlist.Output> states, long[] step) {
 long key = 0;
 for (int k = 0; k < states.size(); k++) {
  Range type = states.get(k).type();
  key = key * (type.max() - type.min() + 1) + (step[states.get(k).slot()] - type.min());
 }
 return key;
}

private static Domain byIntervals(Domain whole, int steps) {
        Netlist netlist = whole.netlist();
        Domain domain = whole;
        for (Netlist.Output state : netlist.states()) {
            domain = domain.with(state.port(), ValueSet.of(Range.of(netlist.port(state.port()).start())));
        }
        boolean grew = true;
        for (int step = 0; step < steps && grew; step++) {
            Domain before = domain;
            grew = false;
            for (Netlist.Output state : netlist.states()) {
                Range range = before.range(state.port()).hull(before.range(state.slot())).intersect(state.type());
                if (!range.equals(before.range(state.port()))) {
                    grew = true;
                    domain = domain.with(state.port(), ValueSet.of((long) step * netlist.size() * netlist.states().size() > EFFORT ? state.type() : range));
                }
            }
        }
        return domain;
    }

    /** Sentences on what the narrowed domain leaves out: the rest of each state's type, and the rails and ties that need it. */
    public static List<String> describe(Domain whole, Domain reachable) {
        List<String> lines = new ArrayList<>();
        String ranges = whole.netlist().states().stream()
                .filter(state -> !reachable.range(state.port()).equals(state.type()))
                .map(state -> state.name() + " stays in " + reachable.range(state.port()))
                .collect(Collectors.joining(", "));
        if (!ranges.isEmpty()) {
            lines.add("From reset, " + ranges + ".");
        }
        List<String> lost = unreachable(whole, reachable);
        if (!lost.isEmpty()) {
            lines.add("Cannot be reached from reset in this many rows: " + String.join(", ", lost) + ".");
        }
        return lines;
    }

    public static List<String> unreachable(Domain whole, Domain reachable) {
        Set<String> possible = Circumstance.of(reachable).stream().map(Circumstance::name).collect(Collectors.toSet());
        return Circumstance.of(whole).stream().filter(Circumstance::isNotable).map(Circumstance::name).filter(name -> !possible.contains(name)).toList();
    }
}
