package dev.sengi.disk;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The process's budget of file descriptors, shared by all its databases. A {@link RealFile} that has gone unused the
 * longest gives up its descriptors when another needs some, and opens them again at its next use. Thread-safe.
 */
final class Descriptors {
    /** Each takes two descriptors at most. */
    static final int MAX_OPEN_FILES = 64;

    private static final Set<RealFile> HOLDERS = ConcurrentHashMap.newKeySet();

    private Descriptors() {}

    @FunctionalInterface
    interface Opener<T> {
        T open() throws IOException;
    }

    /** Opens something. If the process has no descriptor left, ours are given up one by one before that fails. */
    static <T> T open(Opener<T> opener) throws IOException {
        while (true) {
            try {
                return opener.open();
            } catch (IOException e) {
                if (!Disk.isOutOfDescriptors(e) || !releaseOldest()) throw e;
            }
        }
    }

    /** Counts a file that is about to open its descriptors. Files that are in use may take the count past the budget. */
    static void add(RealFile file) {
        boolean released = true;
        while (released && HOLDERS.size() >= MAX_OPEN_FILES) released = releaseOldest();
        HOLDERS.add(file);
    }

    static void remove(RealFile file) {
        HOLDERS.remove(file);
    }

    /** Needs no class of its own, since loading one may take a descriptor. */
    private static boolean releaseOldest() {
        long now = System.nanoTime();
        List<Map.Entry<RealFile, Long>> byAge = new ArrayList<>();
        for (RealFile file : HOLDERS) byAge.add(Map.entry(file, file.lastUsedNanos() - now));
        byAge.sort(Map.Entry.comparingByValue());
        for (Map.Entry<RealFile, Long> candidate : byAge) {
            if (candidate.getKey().tryReleaseDescriptors()) return true;
        }
        return false;
    }
}
