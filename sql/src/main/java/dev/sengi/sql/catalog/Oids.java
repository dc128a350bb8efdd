package dev.sengi.sql.catalog;

/**
 * The oids of the catalog's rows. What is built in has PostgreSQL's. An object of the engine's has four in a row, from
 * its id, so that it keeps them for life: its own, and three for what PostgreSQL would make along with it.
 */
final class Oids {
    static final long NONE = 0;
    static final long USER = 10;
    static final long PG_CATALOG = 11;
    static final long PUBLIC = 2200;
    static final long DATABASE_OWNER = 6171;
    static final long INFORMATION_SCHEMA = 13000;
    static final long DATABASE = 16384;
    static final long PLPGSQL = 13900;
    static final long PG_TYPE = 1247;
    static final long PG_PROC = 1255;
    static final long PG_CLASS = 1259;
    static final long PG_ATTRDEF = 2604;
    static final long PG_CONSTRAINT = 2606;
    static final long PG_NAMESPACE = 2615;
    static final long PG_REWRITE = 2618;
    static final long PG_TRIGGER = 2620;
    static final long FIRST_FUNCTION = 6300;

    /** Above those of all ids. Columns' defaults have no ids, and are counted from here. */
    static final long FIRST_DEFAULT = 4_100_000_000L;

    /** Nor have the labels of enums. */
    static final long FIRST_LABEL = 4_200_000_000L;

    private static final long BASE = 16384;
    private static final int PER_ID = 4;
    private static final int PUBLIC_ID = 1;

    private Oids() {}

    static long of(int id) {
        return id == 0 ? NONE : id == PUBLIC_ID ? PUBLIC : BASE + (long) PER_ID * id;
    }

    /** The id of the object that has this oid among its four. */
    static int idOf(long oid) {
        return (int) Math.max(0, (oid - BASE) / PER_ID);
    }

    static long arrayOf(long type) {
        return type + 1;
    }

    static long rowTypeOf(long relation) {
        return relation + 2;
    }

    static long ruleOf(long view) {
        return view + 3;
    }
}
