/** What all subcommands share: their streams, exit statuses, and ways of printing stored text safely. */
@NullMarked
package dev.sengi.tools.cli;

import org.jspecify.annotations.NullMarked;
