/** Sorting more byte strings than fit in memory, for index builds and queries. */
@NullMarked
package dev.sengi.sort;

import org.jspecify.annotations.NullMarked;
