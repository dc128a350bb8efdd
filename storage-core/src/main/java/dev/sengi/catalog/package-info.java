/**
 * The definitions of schemas and all that they hold. Each is one row of the heap in file 1, so it is logged and
 * commits like any other row. All are also held in memory, where everyone sees the latest committed ones plus their own
 * changes. Table and name locks keep two transactions from changing one entry.
 */
@NullMarked
package dev.sengi.catalog;

import org.jspecify.annotations.NullMarked;
