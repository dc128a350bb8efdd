/** The commands that show what is on the disk. They take no lock, change no byte, and carry on past damage. */
@NullMarked
package dev.sengi.tools.inspect;

import org.jspecify.annotations.NullMarked;
