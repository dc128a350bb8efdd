package dev.sengi.sql.plan;

import dev.sengi.spi.TableView;
import dev.sengi.sql.exec.Node;

/**
 * An insert of one row of values that returns nothing, so that many runs of it can share a batch.
 *
 * @param values puts the row in that slot
 */
public record SingleInsert(TableView table, Node values, int slot, boolean overridesSystemValues) {}
