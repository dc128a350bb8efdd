/** The SQL types: their text, order, casts, stored bytes and key bytes. */
@NullMarked
package dev.sengi.type;

import org.jspecify.annotations.NullMarked;
