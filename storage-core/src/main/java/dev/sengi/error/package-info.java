/**
 * The exceptions that Sengi throws. Each is unchecked, carries PostgreSQL's SQLSTATE for the same failure, and may be
 * handed to another thread. Go by the class and the SQLSTATE: a message is for people, and its words may change.
 */
@NullMarked
package dev.sengi.error;

import org.jspecify.annotations.NullMarked;
