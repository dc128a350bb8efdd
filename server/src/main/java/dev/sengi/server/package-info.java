/**
 * Lets PostgreSQL's clients into an open database. Start at {@link dev.sengi.server.SengiServer}.
 */
@NullMarked
package dev.sengi.server;

import org.jspecify.annotations.NullMarked;
