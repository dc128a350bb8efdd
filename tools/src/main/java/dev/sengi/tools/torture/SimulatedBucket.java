package dev.sengi.tools.torture;

import dev.sengi.archive.store.ObjectStore;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An object store in memory whose requests fail, hang, crawl and lose their answers. For one thread. */
final class SimulatedBucket {
    private final NavigableMap<String, byte[]> objects = new TreeMap<>();
    /** Requests that their senders gave up waiting for, and that are still on their way. */
    private final Deque<Supplier<?>> hanging = new ArrayDeque<>();

    private final SplittableRandom random;
    private final Tally tally;

    SimulatedBucket(SplittableRandom random, Tally tally) {
        this.random = random;
        this.tally = tally;
    }

    SimulatedBucket copy() {
        SimulatedBucket copy = new SimulatedBucket(random, tally);
        copy.objects.putAll(objects);
        return copy;
    }

    void deliverHangingRequests() {
        while (!hanging.isEmpty()) deliverUnanswered(hanging.remove());
    }

    @SuppressWarnings("ReturnValueIgnored") // It is the answer that is lost.
    private static void deliverUnanswered(Supplier<?> request) {
        request.get();
    }

    /** Flips a bit of some object, cuts it short, puts another in its place, or deletes it. */
    void damageAnObject() {
        if (objects.isEmpty()) return;
        List<String> names = List.copyOf(objects.keySet());
        String name = names.get(random.nextInt(names.size()));
        byte[] bytes = objects.getOrDefault(name, new byte[0]).clone();
        String next = objects.higherKey(name);
        // Nothing can tell that the very end of a timeline is gone, or all of it.
        boolean last = !name.contains("/log/")
                || next == null
                || !next.startsWith(name.substring(0, name.indexOf("/log/") + 5));
        int kind = random.nextInt(4);
        tally.add(Tally.Count.DAMAGED_OBJECTS, 1);
        if (kind == 0 && (!last || name.contains("/parts/") || name.contains("/bases/"))) {
            objects.remove(name);
        } else if (kind == 1 && next != null) {
            objects.put(name, objects.getOrDefault(next, bytes));
        } else if (kind == 2 || bytes.length == 0) {
            objects.put(name, Arrays.copyOf(bytes, bytes.length / 2));
        } else {
            bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            objects.put(name, bytes);
        }
    }

    /** One process's way to the bucket, which ends with its disk's power. */
    final class Connection implements ObjectStore {
        private final BooleanSupplier powered;
        /** How many requests in a hundred go wrong. */
        int faultPercent;

        private long requestsLeft = Long.MAX_VALUE;

        Connection(BooleanSupplier powered) {
            this.powered = powered;
        }

        /** The process dies in the middle of that request from now; 0 for at once. */
        void dieAt(long nthRequest) {
            requestsLeft = nthRequest;
        }

        boolean isAlive() {
            return requestsLeft > 0 && powered.getAsBoolean();
        }

        private <T extends @Nullable Object> T request(Supplier<T> effect) throws IOException {
            if (!isAlive()) throw new IOException("the process has died");
            if (!hanging.isEmpty() && random.nextInt(3) == 0) deliverUnanswered(hanging.remove());
            if (--requestsLeft > 0 && random.nextInt(100) >= faultPercent) return effect.get();
            tally.add(Tally.Count.STORE_FAULTS, 1);
            switch (random.nextInt(3)) {
                case 0 -> hanging.add(effect);
                case 1 -> deliverUnanswered(effect);
                default -> {}
            }
            throw new IOException("the request failed, or its answer was lost");
        }

        @Override
        public String location() {
            return "simulated-bucket";
        }

        @Override
        public boolean create(String name, byte[] bytes) throws IOException {
            return request(() -> objects.putIfAbsent(name, bytes.clone()) == null);
        }

        @Override
        public byte @Nullable [] read(String name) throws IOException {
            return this.<byte @Nullable []>request(() -> objects.get(name));
        }

        @Override
        public List<String> list(String folder, String after) throws IOException {
            return request(() -> objects.subMap(folder, folder + Character.MAX_VALUE).keySet().stream()
                    .filter(name -> name.compareTo(after) > 0)
                    .toList());
        }

        /** Not as one step, as in S3. */
        @Override
        public void delete(List<String> names) throws IOException {
            for (List<String> half :
                    List.of(names.subList(names.size() / 2, names.size()), names.subList(0, names.size() / 2))) {
                if (!half.isEmpty()) request(() -> objects.keySet().removeIf(half::contains));
            }
        }

        @Override
        public void close() {}
    }
}
