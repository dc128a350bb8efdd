/** What an archive holds, and under which names. Each object says whose it is and where it belongs, under a checksum. */
@NullMarked
package dev.sengi.archive.format;

import org.jspecify.annotations.NullMarked;
