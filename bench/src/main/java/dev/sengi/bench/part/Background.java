package dev.sengi.bench.part;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Threads that each repeat a step until they are stopped. */
final class Background {
    interface Step {
        void run() throws Exception;
    }

    private final List<Future<Boolean>> threads = new ArrayList<>();
    private volatile boolean stopped;

    void repeat(Step step) {
        var task = new FutureTask<>(() -> {
            while (!stopped) {
                step.run();
            }
            return true;
        });
        threads.add(task);
        new Thread(task, "writer-" + threads.size()).start();
    }

    /** Lets the steps under way end, and throws if any step failed. */
    void stop() throws InterruptedException, ExecutionException {
        stopped = true;
        for (Future<Boolean> thread : threads) {
            thread.get();
        }
    }
}
