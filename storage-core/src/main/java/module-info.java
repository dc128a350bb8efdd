/**
 * The storage engine and its Java API; start at {@link dev.sengi.Sengi}. To have rows mapped to your records, open
 * their package to this module.
 */
@SuppressWarnings({"module", "requires-automatic"}) // SQL is compiled later; Agrona has a name only.
module dev.sengi {
    requires static java.sql;
    requires static jdk.management;
    requires static org.jspecify;
    requires dev.sengi.recovery;
    requires dev.sengi.wal;
    requires jdk.jfr;
    requires org.agrona;

    exports dev.sengi;
    exports dev.sengi.error;
    exports dev.sengi.schema;
    exports dev.sengi.codec to
            dev.sengi.sql;
    exports dev.sengi.engine to
            dev.sengi.server,
            dev.sengi.archive,
            dev.sengi.sql;
    exports dev.sengi.json to
            dev.sengi.sql;
    exports dev.sengi.sort to
            dev.sengi.sql;
    exports dev.sengi.spi to
            dev.sengi.server,
            dev.sengi.archive,
            dev.sengi.sql;
    exports dev.sengi.expression to
            dev.sengi.sql;
    exports dev.sengi.util to
            dev.sengi.sql;
    exports dev.sengi.type to
            dev.sengi.server,
            dev.sengi.sql;

    uses dev.sengi.spi.ArchiveService;
    uses dev.sengi.spi.RoutineRunner.Provider;
}
