/** The exceptions that Sengi throws. Each is unchecked and carries PostgreSQL's SQLSTATE for the same failure. */
@NullMarked
package dev.sengi.error;

import org.jspecify.annotations.NullMarked;
