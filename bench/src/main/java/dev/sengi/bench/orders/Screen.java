package dev.sengi.bench.orders;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Stands for what a clerk would see. The values are fetched, so that the driver does its work, and must be there. */
final class Screen {
    private Screen() {}

    static void show(@Nullable Object... values) {
        for (Object value : values) {
            if (value == null) throw new IllegalStateException("A column that always has a value was read as null");
        }
    }

    /** Both ends are included. */
    static void showTexts(ResultSet row, int firstColumn, int lastColumn) throws SQLException {
        for (int column = firstColumn; column <= lastColumn; column++) show(row.getString(column));
    }
}
