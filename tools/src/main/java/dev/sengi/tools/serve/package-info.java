/**
 * The command that lets PostgreSQL's clients in.
 */
@NullMarked
package dev.sengi.tools.serve;

import org.jspecify.annotations.NullMarked;
