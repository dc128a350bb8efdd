/**
 * The checks that wait for the end of a statement or of the transaction: deferrable keys, and foreign keys with
 * their actions.
 */
@NullMarked
package dev.sengi.constraint;

import org.jspecify.annotations.NullMarked;
