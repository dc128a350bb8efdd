/** Tells JFR and {@link java.lang.System.Logger} about long or notable work. */
@NullMarked
package dev.sengi.trace;

import org.jspecify.annotations.NullMarked;
