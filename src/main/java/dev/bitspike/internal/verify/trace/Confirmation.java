package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.rule.Latency;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Range;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** One amended rule, held against a device's whole file up to its first mismatch. */
final class Confirmation {
    private final TraceSource source;
    private Netlist netlist;
    private int[] slots;
    private long[] values;
    private boolean isWidened;
    private boolean hasCompared;
    private boolean isRefuted;

    Confirmation(Netlist amended, TraceSource source) {
        this.source = source;
        netlist = amended;
        slots = RuleCheck.slots(amended, source);
        values = amended.start();
    }

    /** Reading costs more than a rule does, so those with the same latency share one pass. A pass that has begun is never cut short. */
    static void run(List<Confirmation> all, TraceSource source, DiagnosisBudget budget) {
        Map<Latency, List<Confirmation>> byLatency = all.stream()
                .collect(Collectors.groupingBy(
                        each -> each.netlist.rule().latency(), LinkedHashMap::new, Collectors.toList()));
        byLatency.forEach((latency, group) -> {
            if (budget.allowsMore(DiagnosisPhase.CONFIRMATION)) {
                List<Confirmation> alive = new ArrayList<>(group);
                LatencyAligner.read(source, latency, row -> {
                    long cells = 1L + row.ports().length + source.shown().size();
                    budget.spend(
                            DiagnosisPhase.CONFIRMATION,
                            DiagnosisBudget.CELL_COST * cells
                                    + (long) alive.size() * group.get(0).netlist.size());
                    alive.removeIf(each -> each.isRefutedBy(row));
                    return !alive.isEmpty();
                });
            }
        });
    }

    private boolean isRefutedBy(TraceRow row) {
        if (row.reset()) {
            netlist.restart(values);
            return false;
        }
        System.arraycopy(row.ports(), 0, values, 0, row.ports().length);
        boolean staysInTypes = netlist.staysInTypes(netlist.evaluate(values))
                || (widen() && netlist.staysInTypes(netlist.evaluate(values)));
        isRefuted = !staysInTypes || row.firstWrong(values, slots) >= 0;
        hasCompared |= row.isCompared();
        netlist.advance(values);
        return isRefuted;
    }

    /** A state that leaves its type means that the device's register is wider. This widens the states' types, once at most, and returns whether it did. */
    private boolean widen() {
        if (isWidened) {
            return false;
        }
        isWidened = true;
        List<Port> ports = new ArrayList<>(netlist.rule().ports());
        try {
            for (Netlist.Output state : netlist.checkedStates()) {
                Port port = ports.get(state.port());
                Range wider = port.type().hull(netlist.ranges().of(state.slot()));
                ports.set(
                        state.port(),
                        new Port(
                                port.name(),
                                port.role(),
                                Range.ofBits(wider.bits(), wider.isSigned()),
                                port.initial()));
            }
            netlist = new Netlist(netlist.rule().withPorts(ports));
        } catch (BadInput tooWide) {
            return false;
        }
        long[] before = values;
        values = netlist.start();
        System.arraycopy(before, 0, values, 0, netlist.ports());
        slots = RuleCheck.slots(netlist, source);
        return true;
    }

    /** The rule, with any types that had to be widened, if it gave every row. */
    Optional<Netlist> confirmed() {
        return hasCompared && !isRefuted ? Optional.of(netlist) : Optional.empty();
    }
}
