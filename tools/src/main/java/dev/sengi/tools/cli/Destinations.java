package dev.sengi.tools.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Checks where a command is told to write what it makes of a database. Each check throws {@link UsageException}. */
public final class Destinations {
    private Destinations() {}

    /** Refuses a path within the database, by whatever links it is reached. The path need not exist. */
    public static void requireOutside(Path target, Path database) throws IOException {
        if (nearestExisting(target).toRealPath().startsWith(database.toRealPath())) {
            throw new UsageException(target + " lies within the database. Name a place outside it.");
        }
    }

    /** Refuses all but a new or empty directory outside the database. */
    public static void requireFreshDirectory(Path target, Path database) throws IOException {
        Path existing = nearestExisting(target);
        if (!Files.isDirectory(existing)) throw new UsageException(existing + " is a file, not a directory.");
        requireOutside(target, database);
        if (!Files.exists(target)) return;
        try (Stream<Path> entries = Files.list(target)) {
            if (entries.findAny().isPresent()) {
                throw new UsageException(target + " is not empty. Give a new or empty directory.");
            }
        }
    }

    private static Path nearestExisting(Path path) {
        Path existing = path.toAbsolutePath();
        while (!Files.exists(existing)) existing = requireNonNull(existing.getParent());
        return existing;
    }
}
