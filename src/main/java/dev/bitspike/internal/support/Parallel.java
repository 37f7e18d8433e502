package dev.bitspike.internal.support;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Independent tasks on several threads, with results that do not show it. */
public final class Parallel {
    private static final long DEEP_STACK_BYTES = 64 << 20;

    private Parallel() {}

    /** Runs tasks 0 until {@code count}. The consumer gets the results in that order on the calling thread, and only a few wait at once. */
    public static <R> void inOrder(int count, int threads, IntFunction<R> task, Consumer<R> consumer) {
        if (threads <= 1 || count <= 1) {
            for (int i = 0; i < count; i++) {
                consumer.accept(task.apply(i));
            }
            return;
        }
        ExecutorService pool = Executors.newFixedThreadPool(threads, Parallel::daemon);
        try {
            Deque<Future<R>> waiting = new ArrayDeque<>();
            for (int next = 0; next < count || !waiting.isEmpty(); ) {
                while (next < count && waiting.size() < 4 * threads) {
                    int index = next++;
                    waiting.add(pool.submit(() -> task.apply(index)));
                }
                consumer.accept(await(waiting.remove()));
            }
        } finally {
            pool.shutdownNow();
        }
    }

    /** The same, but a thread takes {@code batch} tasks at once, for tasks that are too short to be worth handing over alone. */
    public static <R> void inOrder(int count, int threads, int batch, IntFunction<R> task, Consumer<R> consumer) {
        inOrder(
                (count - 1) / batch + 1,
                threads,
                k -> {
                    List<R> results = new ArrayList<>();
                    for (int i = k * batch; i < Math.min(count, (k + 1L) * batch); i++) {
                        results.add(task.apply(i));
                    }
                    return results;
                },
                results -> results.forEach(consumer));
    }

    /** Begins a task on a thread of its own. */
    public static void start(FutureTask<?> task) {
        daemon(task).start();
    }

    /** The result of a task, which runs here if nothing has begun it. */
    public static <R> R result(FutureTask<R> task) {
        task.run();
        return await(task);
    }

    /** Waits until a task that was begun has ended, whatever its outcome. */
    public static void awaitEnd(Future<?> task) {
        try {
            await(task);
        } catch (RuntimeException | Error itsOwnFailure) {
            // The caller has a failure of its own to report.
        }
    }

    /** Runs work that recurses once for each operation of a rule, for which a thread's usual stack is too small. */
    public static <R> R withDeepStack(Callable<R> work) {
        FutureTask<R> task = new FutureTask<>(work);
        daemon(task, DEEP_STACK_BYTES).start();
        return await(task);
    }

    private static Thread daemon(Runnable work) {
        return daemon(work, 0);
    }

    /** A size of 0 gives the usual stack. */
    private static Thread daemon(Runnable work, long stackBytes) {
        Thread thread = new Thread(null, work, "bitspike-task", stackBytes);
        thread.setDaemon(true);
        return thread;
    }

    private static <R> R await(Future<R> task) {
        try {
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    public static <R> List<R> map(int count, int threads, IntFunction<R> task) {
        List<R> results = new ArrayList<>();
        inOrder(count, threads, task, results::add);
        return results;
    }
}
