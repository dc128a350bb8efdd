package dev.sengi.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/** Threads that each repeat some work until they are stopped. */
final class Tellers {
    private final List<Thread> threads = new ArrayList<>();
    private final List<FutureTask<?>> tasks = new ArrayList<>();
    private final AtomicLong rounds = new AtomicLong();
    private volatile boolean stopped;

    /** The work is given its thread's number. */
    Tellers(int count, ThreadFactory factory, IntConsumer work) {
        for (int i = 0; i < count; i++) {
            int number = i;
            tasks.add(new FutureTask<>(
                    () -> {
                        while (!stopped) {
                            work.accept(number);
                            rounds.incrementAndGet();
                        }
                    },
                    null));
            threads.add(factory.newThread(tasks.get(i)));
        }
        threads.forEach(Thread::start);
    }

    Thread thread(int number) {
        return threads.get(number);
    }

    /** Returns once so many more rounds are done, or a thread has failed. */
    void await(int moreRounds, Runnable meanwhile) {
        long goal = rounds.get() + moreRounds;
        while (rounds.get() < goal && tasks.stream().noneMatch(FutureTask::isDone)) {
            meanwhile.run();
            LockSupport.parkNanos(100_000);
        }
    }

    /** Throws whatever a thread failed with. */
    void stop() throws Exception {
        stopped = true;
        for (FutureTask<?> task : tasks) {
            task.get();
        }
    }
}
