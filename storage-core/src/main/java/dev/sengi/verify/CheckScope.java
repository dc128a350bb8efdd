package dev.sengi.verify;

import dev.sengi.expression.Context;
import dev.sengi.txn.StatusTable;
import java.util.function.LongSupplier;

/**
 * What stored bytes are held against.
 *
 * @param logEnd no page may be newer than this
 * @param context for the tables' check constraints
 */
public record CheckScope(StatusTable statuses, LongSupplier logEnd, Runnable checkCancelled, Context context) {}
