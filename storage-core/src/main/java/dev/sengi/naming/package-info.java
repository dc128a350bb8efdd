/** How the names of Java become the names of columns. */
@NullMarked
package dev.sengi.naming;

import org.jspecify.annotations.NullMarked;
