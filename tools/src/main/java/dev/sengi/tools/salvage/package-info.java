/** Copies what can still be read of a damaged database into a new one, and says what was lost. */
@NullMarked
package dev.sengi.tools.salvage;

import org.jspecify.annotations.NullMarked;
