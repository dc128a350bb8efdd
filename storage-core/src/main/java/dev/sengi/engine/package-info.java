/** Puts the parts together: opens and recovers a database, runs its background work, and closes it. */
@NullMarked
package dev.sengi.engine;

import org.jspecify.annotations.NullMarked;
