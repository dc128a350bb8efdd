package dev.sengi.jdbc.support;

/** The driver's version, which is the database's too. */
public final class DriverInfo {
    public static final int MAJOR_VERSION = 1;
    public static final int MINOR_VERSION = 1;

    private DriverInfo() {}
}
