/** The disk seam and the write-ahead log. Internal to Sengi. */
@SuppressWarnings({"module", "requires-automatic"}) // Its readers are compiled later; lz4-java has a name only.
module dev.sengi.wal {
    requires static org.jspecify;
    // Before Java 22, the only way to unmap a file.
    requires jdk.unsupported;
    requires org.lz4.java;

    exports dev.sengi.disk to
            dev.sengi.archive,
            dev.sengi.simdisk,
            dev.sengi.recovery,
            dev.sengi,
            dev.sengi.sql;
    exports dev.sengi.wal to
            dev.sengi.archive,
            dev.sengi.recovery,
            dev.sengi;
}
