/**
 * A database writing to its archive: pieces of its durable log, bases, and expiry.
 *
 * <p>A timeline has one writer because its pieces are numbered, and a piece is created only if its name is free. Whoever
 * finds the name taken reads the archive's last piece, and goes on only if that ends within its own history.
 */
@NullMarked
package dev.sengi.archive.ship;

import org.jspecify.annotations.NullMarked;
