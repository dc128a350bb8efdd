/**
 * The protocol's conversations. Each connection has a thread, which alone uses its session and writes to its socket. Other
 * threads only cancel its statement, shut its socket, or read ahead to see whether its client is still there.
 */
@NullMarked
package dev.sengi.server.connection;

import org.jspecify.annotations.NullMarked;
