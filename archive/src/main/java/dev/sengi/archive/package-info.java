/** The archive as the engine finds it. Its packages, each using only those before: work, store, format, ship, restore, follow. */
@NullMarked
package dev.sengi.archive;

import org.jspecify.annotations.NullMarked;
