/**
 * What the JDBC URL's option {@code serve} starts.
 */
@NullMarked
package dev.sengi.server.url;

import org.jspecify.annotations.NullMarked;
