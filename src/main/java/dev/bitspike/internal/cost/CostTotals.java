package dev.bitspike.internal.cost;

import dev.bitspike.internal.cost.target.Counts;
import dev.bitspike.internal.model.network.Network;
import java.util.Arrays;

/** The totals of some steps, by the part of the model or chip that they belong to. */
final class CostTotals {
    /** One part's totals. */
    static final class Account {
        final Counts counts = new Counts();
        /** What the reference core's cycle model gave it. */
        long coreCycles;
        /** For a core of a mesh: its seconds, its longest step, and the steps in which it was the slowest. */
        double busy;

        double longest;
        long slowest;

        void addAll(Account other) {
            counts.addAll(other.counts);
            coreCycles += other.coreCycles;
            busy += other.busy;
            longest = Math.max(longest, other.longest);
            slowest += other.slowest;
        }
    }

    final Account[] sources;
    final Account[] connections;
    final Account[] cores;

    CostTotals(CostPlan plan) {
        Network network = plan.run.network();
        sources = accounts(network.inputs().size() + network.populations().size());
        connections = accounts(network.connections().size());
        cores = accounts(plan.placed.isPresent() ? plan.neuronRanges.size() : 0);
    }

    private static Account[] accounts(int count) {
        Account[] accounts = new Account[count];
        Arrays.setAll(accounts, i -> new Account());
        return accounts;
    }

    void addAll(CostTotals other) {
        addAll(sources, other.sources);
        addAll(connections, other.connections);
        addAll(cores, other.cores);
    }

    private static void addAll(Account[] own, Account[] other) {
        for (int i = 0; i < own.length; i++) {
            own[i].addAll(other[i]);
        }
    }
}
