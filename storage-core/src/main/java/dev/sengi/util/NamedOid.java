package dev.sengi.util;

/** A value of {@code regclass} or its kin: an oid, and the name that its object had when the value was made. */
public record NamedOid(long oid, String name) {
    /** For an oid that no object has. */
    public static NamedOid unnamed(long oid) {
        return new NamedOid(oid, oid == 0 ? "-" : Long.toString(oid));
    }

    @Override
    public String toString() {
        return name;
    }
}
