/**
 * A transaction as its user sees it: its statements, savepoints and modes, and how it ends.
 */
@NullMarked
package dev.sengi.session;

import org.jspecify.annotations.NullMarked;
