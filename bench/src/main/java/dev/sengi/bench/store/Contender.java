package dev.sengi.bench.store;

import java.util.List;

/** Everything that can be measured. */
public enum Contender {
    SENGI("Sengi", true),
    SENGI_API("Sengi API", false),
    SQLITE("SQLite", true),
    H2("H2", true),
    DERBY("Derby", true),
    POSTGRES("PostgreSQL", true),
    LMDB("LMDB", false),
    ROCKSDB("RocksDB", false),
    JE("JE", false),
    /** No store: see {@link BareSync}. */
    BARE("bare sync", false);

    private final String title;
    private final boolean speaksSql;

    Contender(String title, boolean speaksSql) {
        this.title = title;
        this.speaksSql = speaksSql;
    }

    public String title() {
        return title;
    }

    public boolean speaksSql() {
        return speaksSql;
    }

    public boolean isSengi() {
        return this == SENGI || this == SENGI_API;
    }

    public boolean isPeer() {
        return !isSengi() && this != BARE;
    }

    /** Sengi is given none. */
    public List<String> jvmFlags() {
        return this == LMDB
                ? List.of("--add-opens=java.base/java.nio=ALL-UNNAMED", "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED")
                : List.of();
    }

    public StoreUnderTest open(StoreSettings settings) throws Exception {
        return switch (this) {
            case SENGI -> new SengiDatabase(settings).start();
            case SENGI_API -> new SengiApiDatabase(settings);
            case SQLITE -> new SqliteDatabase(settings).start();
            case H2 -> new H2Database(settings).start();
            case DERBY -> new DerbyDatabase(settings).start();
            case POSTGRES -> new PostgresDatabase(settings).start();
            case LMDB -> new LmdbDatabase(settings);
            case ROCKSDB -> new RocksDatabase(settings);
            case JE -> new JeDatabase(settings);
            case BARE -> throw new IllegalArgumentException("The bare sync keeps no table");
        };
    }
}
