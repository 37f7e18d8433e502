package dev.bitspike.internal.verify.settings;

import dev.bitspike.internal.support.Parallel;
import dev.bitspike.internal.verify.mutation.DiagnosisBudget;
import dev.bitspike.internal.verify.mutation.DiagnosisPhase;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Tests candidates in batches, on several threads, until a phase of the budget is spent. */
record Sieve(DiagnosisBudget budget, int threads, int batch, BiConsumer<Integer, Integer> progress) {
    record Result(List<Hypothesis> passed, int tried) {}

    /** The batches are charged in their order, and what a thread worked out past the budget is dropped, so threads cannot change the result. */
    <T> Result run(DiagnosisPhase phase, List<T> candidates, Function<List<T>, DeviceCheck.Sifted> test) {
        List<Hypothesis> passed = new ArrayList<>();
        int[] tried = {0};
        AtomicBoolean isOver = new AtomicBoolean(candidates.isEmpty() || !budget.allowsMore(phase));
        Parallel.<Optional<DeviceCheck.Sifted>>inOrder(
                (candidates.size() + batch - 1) / batch,
                threads,
                index -> isOver.get()
                        ? Optional.empty()
                        : Optional.of(test.apply(
                                candidates.subList(index * batch, Math.min(candidates.size(), (index + 1) * batch)))),
                result -> result.filter(unused -> !isOver.get()).ifPresent(sifted -> {
                    passed.addAll(sifted.passed());
                    budget.spend(phase, sifted.work());
                    tried[0] = Math.min(candidates.size(), tried[0] + batch);
                    progress.accept(tried[0], candidates.size());
                    isOver.set(tried[0] == candidates.size() || !budget.allowsMore(phase));
                }));
        return new Result(passed, tried[0]);
    }
}
