/**
 * Result sets, which are read-only and move forwards. One abstract class holds each family of JDBC's methods.
 */
@NullMarked
package dev.sengi.jdbc.result;

import org.jspecify.annotations.NullMarked;
