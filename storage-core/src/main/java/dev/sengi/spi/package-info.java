/**
 * The engine as its two faces see it: the Java API and SQL. Constraints, locks and waits all live behind these
 * interfaces, so both behave alike. Not exported to users.
 *
 * <p>A row is an {@code Object[]} with one element per {@link dev.sengi.spi.TableView#columns() column}, each null
 * or of its type's {@link dev.sengi.schema.DataType.Kind#valueClass() value class}.
 */
@NullMarked
package dev.sengi.spi;

import org.jspecify.annotations.NullMarked;
