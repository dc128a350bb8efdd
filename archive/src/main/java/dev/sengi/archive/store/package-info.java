/** Places that keep immutable objects by name: a directory, or a bucket. */
@NullMarked
package dev.sengi.archive.store;

import org.jspecify.annotations.NullMarked;
