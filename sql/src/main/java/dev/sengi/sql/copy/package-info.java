/**
 * The text and CSV formats of {@code copy}, read and written a row at a time.
 */
@NullMarked
package dev.sengi.sql.copy;

import org.jspecify.annotations.NullMarked;
