/** Small collections that the engine's other packages share. */
@NullMarked
package dev.sengi.util;

import org.jspecify.annotations.NullMarked;
