package dev.sengi.tools.torture;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** One thing that a transaction did. */
sealed interface Effect extends Serializable {
    /** An insert has no {@code before}, and a delete no {@code after}. */
    record Write(
            String table,
            @Nullable ModelRow before,
            @Nullable ModelRow after) implements Effect {}

    record Create(String table) implements Effect {}

    record Drop(String table) implements Effect {}

    record Truncate(String table) implements Effect {}

    record SetIndex(String index, boolean valid) implements Effect {}
}
