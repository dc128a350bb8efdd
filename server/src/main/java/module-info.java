/** PostgreSQL's wire protocol on an open database; start at {@link dev.sengi.server.SengiServer}. */
module dev.sengi.server {
    requires static org.jspecify;
    requires transitive dev.sengi.sql;
    requires com.ongres.scram.common;
    requires jdk.net;

    exports dev.sengi.server;

    provides dev.sengi.sql.ServerStarter with
            dev.sengi.server.url.UrlServerStarter;
}
