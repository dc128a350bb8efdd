/** The {@code sengi} command. Each subcommand lives in a package below this one. */
@NullMarked
package dev.sengi.tools;

import org.jspecify.annotations.NullMarked;
