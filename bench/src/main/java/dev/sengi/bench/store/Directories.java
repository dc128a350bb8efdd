package dev.sengi.bench.store;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Whole-directory chores. */
public final class Directories {
    private Directories() {}

    /** The length of the files with such a name in a directory, which a running database may be changing. */
    public static long bytes(Path directory, Predicate<String> name) throws IOException {
        try (Stream<Path> paths = Files.list(directory)) {
            // Unlike Files.size, this takes a file that has just gone for an empty one.
            return paths.map(Path::toFile)
                    .filter(file -> name.test(file.getName()))
                    .mapToLong(File::length)
                    .sum();
        }
    }

    /** One at a time, since after Ctrl-C the shutdown hook and the main thread both clean up. */
    public static synchronized void delete(Path directory) throws IOException {
        if (Files.notExists(directory)) {
            return;
        }
        try (Stream<Path> paths = Files.walk(directory)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
