/** {@code sengi sql}: runs SQL from a terminal, a file or a pipe. */
@NullMarked
package dev.sengi.tools.shell;

import org.jspecify.annotations.NullMarked;
