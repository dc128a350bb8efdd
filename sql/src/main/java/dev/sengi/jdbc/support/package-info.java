/**
 * What all parts of the driver share: its exceptions, the lock on a connection's session, and base classes.
 */
@NullMarked
package dev.sengi.jdbc.support;

import org.jspecify.annotations.NullMarked;
