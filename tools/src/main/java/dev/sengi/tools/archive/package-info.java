/** {@code sengi restore}, {@code sengi archive} and {@code sengi promote}, and the archive's flags on other commands. */
@NullMarked
package dev.sengi.tools.archive;

import org.jspecify.annotations.NullMarked;
