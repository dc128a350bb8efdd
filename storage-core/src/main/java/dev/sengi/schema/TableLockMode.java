package dev.sengi.schema;

/** PostgreSQL's eight table locks, weakest first. */
public enum TableLockMode {
    /** Taken by reads. */
    ACCESS_SHARE(0b1000_0000),
    /** Taken by reads that lock rows. */
    ROW_SHARE(0b1100_0000),
    /** Taken by inserts, updates and deletes. */
    ROW_EXCLUSIVE(0b1111_0000),
    /** Taken by vacuum and by online index builds. */
    SHARE_UPDATE_EXCLUSIVE(0b1111_1000),
    /** Taken by plain index builds. Keeps writers out. */
    SHARE(0b1110_1100),
    /** Taken when a foreign key is added. */
    SHARE_ROW_EXCLUSIVE(0b1111_1100),
    /** Lets only plain reads in. */
    EXCLUSIVE(0b1111_1110),
    /** Taken by most schema changes. Lets nobody in. */
    ACCESS_EXCLUSIVE(0b1111_1111);

    private final int conflicts;

    TableLockMode(int conflicts) {
        this.conflicts = conflicts;
    }

    /** Whether two transactions cannot hold this mode and the other on one table. */
    @SuppressWarnings("EnumOrdinal") // The masks above have one bit per mode, in the order of declaration.
    public boolean conflictsWith(TableLockMode other) {
        return (conflicts >> other.ordinal() & 1) != 0;
    }
}
