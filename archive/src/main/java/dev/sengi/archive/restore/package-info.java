/** Reading an archive: the moments within reach, restoring one, and checking every object. Nothing here writes to it. */
@NullMarked
package dev.sengi.archive.restore;

import org.jspecify.annotations.NullMarked;
