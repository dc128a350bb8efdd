package dev.sengi.bench.tpch;

import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * What one run of the reports does. It is sent to other JVMs, so the path is text.
 *
 * @param home holds the generated rows and the databases, under names that tell their scale and keys
 * @param postgresUrl empty unless PostgreSQL takes part
 * @param seconds how long each query is repeated
 * @param limitSeconds after which a query is cancelled
 */
record ReportRun(
        double scale,
        boolean foreignKeyIndexes,
        String home,
        String postgresUrl,
        List<String> queries,
        double seconds,
        double limitSeconds,
        boolean explains)
        implements Serializable {
    String scaleText() {
        return BigDecimal.valueOf(scale).stripTrailingZeros().toPlainString();
    }

    Path rowsDirectory() {
        return Path.of(home, "rows-" + scaleText());
    }

    Path directoryOf(ReportEngine engine) {
        return Path.of(home, engine.name().toLowerCase(Locale.ROOT) + "-" + variant());
    }

    /** Where PostgreSQL keeps the tables. */
    String schema() {
        return "sengi_tpch_" + variant().replaceAll("\\W", "_") + "_" + Integer.toHexString(home.hashCode());
    }

    private String variant() {
        return scaleText() + (foreignKeyIndexes ? "" : "-pk");
    }
}
