package dev.sengi.sql;

import dev.sengi.error.SengiException;
import java.net.InetSocketAddress;

/** The connection that a served session answers. Any thread may call it. */
public interface RemoteClient {
    InetSocketAddress address();

    /** Has the connection's thread tell the client why, and close the session. Returns at once. */
    void disconnect(SengiException reason);
}
