package dev.bitspike.internal.sim;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Threads that share one step's work. A step can last microseconds, so they spin a little before they sleep. */
final class WorkerPool implements AutoCloseable {
    private static final int SPINS = 4_000;
    private static final int YIELDS = 200;

    private final List<Worker> members = new ArrayList<>();
    private volatile boolean closed;

    /** The caller of {@link #run} is one of them. */
    WorkerPool(int size) {
        for (int part = 1; part < size; part++) {
            members.add(new Worker(part));
        }
    }

    /** Runs parts 0 until {@code parts}, and returns when all are done. */
    void run(int parts, IntConsumer work) {
        for (int part = 1; part < parts; part++) {
            members.get(part - 1).offer(work);
        }
        work.accept(0);
        for (int part = 1; part < parts; part++) {
            members.get(part - 1).await();
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Worker member : members) {
            LockSupport.unpark(member.thread);
        }
    }

    private final class Worker {
        private final int part;
        /** The offered work, until the member or the caller claims it. */
        private final AtomicReference<@Nullable IntConsumer> offered = new AtomicReference<>();

        private volatile boolean busy;
        private volatile boolean asleep;
        private volatile @Nullable Throwable failure;
        private @Nullable Thread thread;

        Worker(int part) {
            this.part = part;
        }

        void offer(IntConsumer work) {
            busy = true;
            offered.set(work);
            if (thread == null) {
                thread = new Thread(this::serve, "bitspike-step-" + part);
                thread.setDaemon(true);
                thread.start();
            } else if (asleep) {
                LockSupport.unpark(thread);
            }
        }

        /** Does the work itself if the member has not begun it, so that a busy machine never waits for a thread with no core. */
        void await() {
            claim();
            for (int spins = 0; busy; spins++) {
                pause(spins);
            }
            if (failure instanceof Error error) {
                throw error;
            }
            if (failure instanceof RuntimeException exception) {
                throw exception;
            }
        }

        private boolean claim() {
            IntConsumer work = offered.get() == null ? null : offered.getAndSet(null);
            if (work == null) {
                return false;
            }
            try {
                work.accept(part);
            } catch (RuntimeException | Error e) {
                failure = e;
            }
            busy = false;
            return true;
        }

        private void serve() {
            int idle = 0;
            while (!closed) {
                if (claim()) {
                    idle = 0;
                } else if (idle < SPINS + YIELDS) {
                    pause(idle++);
                } else {
                    asleep = true;
                    if (offered.get() == null) {
                        LockSupport.park();
                    }
                    asleep = false;
                }
            }
        }

        @SuppressWarnings(
                "ThreadPriorityCheck") // Yielding only helps a thread that waits for a core; nothing relies on it.
        private static void pause(int spins) {
            if (spins < SPINS) {
                Thread.onSpinWait();
            } else {
                Thread.yield();
            }
        }
    }
}
