/**
 * What the driver says of the database, of itself and of a statement's parameters.
 */
@NullMarked
package dev.sengi.jdbc.metadata;

import org.jspecify.annotations.NullMarked;
