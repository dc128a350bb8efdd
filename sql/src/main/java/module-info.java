/** SQL, through the JDBC driver for {@code jdbc:sengi:PATH}. */
module dev.sengi.sql {
    requires static org.jspecify;
    requires transitive dev.sengi;
    requires transitive java.sql;
    requires dev.sengi.wal;

    exports dev.sengi.jdbc;

    provides java.sql.Driver with
            dev.sengi.jdbc.SengiDriver;
}
