package dev.sengi.frameworks;

import org.jspecify.annotations.Nullable;

/** How Sengi is told from other databases. */
final class Product {
    static final String NAME = "Sengi";
    static final String DRIVER = "dev.sengi.jdbc.SengiDriver";
    /** By name, since that class cannot be loaded without HikariCP. */
    static final String HIKARI_OVERRIDE = "dev.sengi.frameworks.HikariKeepsConnection";

    private Product() {}

    static boolean isUrl(@Nullable Object url) {
        return url instanceof String text && text.startsWith("jdbc:sengi:");
    }

    /** Whether a framework's version, such as 6.6.53.Final, has a major number in that range. */
    static boolean isKnown(@Nullable String version, int lowestMajor, int highestMajor) {
        String major = version == null ? "" : version.split("\\.", 2)[0];
        return major.matches("\\d{1,4}")
                && Integer.parseInt(major) >= lowestMajor
                && Integer.parseInt(major) <= highestMajor;
    }
}
