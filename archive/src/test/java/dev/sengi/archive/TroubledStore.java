package dev.sengi.archive;

import dev.sengi.archive.store.ObjectStore;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** A store that can be made to fail, to hang, and to lose its answers. */
final class TroubledStore implements ObjectStore {
    final AtomicInteger requests = new AtomicInteger();
    final AtomicInteger hanging = new AtomicInteger();
    final AtomicInteger answersToLose = new AtomicInteger();
    volatile boolean down;
    volatile boolean overwrites;
    private volatile CountDownLatch released = new CountDownLatch(0);
    private final ObjectStore store;

    TroubledStore(ObjectStore store) {
        this.store = store;
    }

    void hang() {
        released = new CountDownLatch(1);
    }

    void release() {
        released.countDown();
    }

    private void admit() throws IOException {
        requests.incrementAndGet();
        if (down) throw new IOException("the store is down");
        if (released.getCount() == 0) return;
        hanging.incrementAndGet();
        try {
            released.await();
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        } finally {
            hanging.decrementAndGet();
        }
    }

    @Override
    public String location() {
        return store.location();
    }

    @Override
    public boolean create(String name, byte[] bytes) throws IOException {
        admit();
        if (overwrites) store.delete(List.of(name));
        boolean created = store.create(name, bytes);
        if (answersToLose.getAndUpdate(left -> Math.max(0, left - 1)) > 0) throw new IOException("the answer was lost");
        return created;
    }

    @Override
    public byte[] read(String name) throws IOException {
        admit();
        return store.read(name);
    }

    @Override
    public List<String> list(String folder, String after) throws IOException {
        admit();
        return store.list(folder, after);
    }

    @Override
    public void delete(List<String> names) throws IOException {
        admit();
        store.delete(names);
    }

    @Override
    public void close() {}
}
