/** The seam through which every file of a database is reached, so that a simulated disk can stand in for it. */
@NullMarked
package dev.sengi.disk;

import org.jspecify.annotations.NullMarked;
