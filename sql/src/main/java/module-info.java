/** SQL, through the JDBC driver for {@code jdbc:sengi:PATH}. */
@SuppressWarnings("module") // The server is compiled later.
module dev.sengi.sql {
    requires static org.jspecify;
    requires transitive dev.sengi;
    requires transitive java.sql;
    requires dev.sengi.wal;

    exports dev.sengi.jdbc;
    exports dev.sengi.sql to
            dev.sengi.server;
    exports dev.sengi.sql.catalog to
            dev.sengi.server;
    exports dev.sengi.sql.copy to
            dev.sengi.server;
    exports dev.sengi.sql.settings to
            dev.sengi.server;
    exports dev.sengi.sql.spill to
            dev.sengi.server;

    uses dev.sengi.sql.ServerStarter;

    provides java.sql.Driver with
            dev.sengi.jdbc.SengiDriver;
    provides dev.sengi.spi.RoutineRunner.Provider with
            dev.sengi.sql.RoutineProvider;
}
