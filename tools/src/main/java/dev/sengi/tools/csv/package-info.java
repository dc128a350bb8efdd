/** Reads CSV as people save it. What a file does not settle is either said in a note or refused with the option that settles it. */
@NullMarked
package dev.sengi.tools.csv;

import org.jspecify.annotations.NullMarked;
