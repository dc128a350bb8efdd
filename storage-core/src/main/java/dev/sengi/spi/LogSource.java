package dev.sengi.spi;

import dev.sengi.disk.Disk;
import dev.sengi.recovery.Checkpointer;
import dev.sengi.wal.Log;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * An open database as its archive sees it.
 *
 * @param holdsPages whether a file of that name belongs in a base
 * @param pageBytes about how large a base would be
 * @param fence makes it refuse all writes, with that message
 */
public record LogSource(
        Disk disk,
        Log log,
        Checkpointer checkpointer,
        Predicate<String> holdsPages,
        LongSupplier pageBytes,
        Consumer<String> fence) {}
