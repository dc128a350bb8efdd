/**
 * A client's socket, and the framing of the protocol's messages.
 */
@NullMarked
package dev.sengi.server.wire;

import org.jspecify.annotations.NullMarked;
