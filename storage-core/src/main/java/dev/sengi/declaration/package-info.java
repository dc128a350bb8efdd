/**
 * What a program says a table should be, held against the table that is there.
 *
 * <p>A table that lacks a declared key was either never given it, or has lost it to a deliberate change. The first must
 * be mended and the second left alone, and the table alone cannot tell them apart. So the catalog keeps a fingerprint
 * of each declaration that the table has once met, and such a declaration is never compared again.
 */
@NullMarked
package dev.sengi.declaration;

import org.jspecify.annotations.NullMarked;
