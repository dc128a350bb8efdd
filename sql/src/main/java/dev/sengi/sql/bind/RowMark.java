package dev.sengi.sql.bind;

import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;

/** A table whose rows a query locks, as {@code for update} and its kin ask. */
public record RowMark(Source source, RowLockMode mode, WaitPolicy policy) {}
