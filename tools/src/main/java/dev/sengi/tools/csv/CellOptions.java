package dev.sengi.tools.csv;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a cell means, where it could mean two things. */
public final class CellOptions {
    /** What stands before a number's fraction. */
    enum DecimalMark {
        POINT,
        COMMA
    }

    /** The order of day, month and year. */
    enum DateOrder {
        DMY,
        MDY,
        YMD
    }

    @Option(names = "--null", paramLabel = "TEXT", description = "Read this as null too, such as n/a. Repeatable.")
    List<String> nulls = new ArrayList<>();

    @Option(names = "--decimal", paramLabel = "point|comma", description = "What stands before a number's fraction.")
    @Nullable
    DecimalMark decimal;

    @Option(names = "--date-order", paramLabel = "dmy|mdy|ymd", description = "How to read a date such as 03/04/2026.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--first-year",
            paramLabel = "YEAR",
            description = "Read two-digit years as the hundred years from this one on.")
    @Nullable
    Integer firstYear;

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "The zone of times that name none, such as Europe/Paris. Default: UTC.")
    @Nullable
    ZoneId timeZone;

    /** Options with nothing given. */
    public CellOptions() {}

    /** Whether {@code ""} is to be read as null. */
    public boolean emptyIsNull() {
        return nulls.contains("");
    }
}
