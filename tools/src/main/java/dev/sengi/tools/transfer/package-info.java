/** The commands that move data in and out: import, export, dump and backup. */
@NullMarked
package dev.sengi.tools.transfer;

import org.jspecify.annotations.NullMarked;
