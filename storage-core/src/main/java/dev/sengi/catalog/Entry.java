package dev.sengi.catalog;

/** One row of the catalog. Ids come from one counter, which also numbers files, constraints and sequences. */
public sealed interface Entry permits TableEntry, IndexEntry, ForeignKeyEntry {
    int id();

    String name();

    /** The table that it is or belongs to. */
    int tableId();

    /** 0 if it has no file. */
    int fileId();
}
