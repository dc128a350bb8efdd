/** The benchmark's command. */
@NullMarked
package dev.sengi.bench;

import org.jspecify.annotations.NullMarked;
