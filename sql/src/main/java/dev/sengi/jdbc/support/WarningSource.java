package dev.sengi.jdbc.support;

import dev.sengi.spi.Notice;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A connection, statement or result set, with the notices of its work as warnings. */
public abstract class WarningSource extends SelfWrapper {
    private static final int MOST_WARNINGS = 1000;

    private volatile @Nullable SQLWarning first;
    private int count;

    protected abstract void checkOpen() throws SQLException;

    /** Called inside the session lock. */
    public final void warn(List<Notice> notices) {
        if (notices.isEmpty()) return;
        for (Notice notice : notices) {
            SQLWarning warning = new SQLWarning(notice.message(), notice.sqlState());
            SQLWarning chain = first;
            if (chain == null) {
                first = warning;
                count = 1;
            } else if (count < MOST_WARNINGS) {
                chain.setNextWarning(warning);
                count++;
            }
        }
    }

    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return first;
    }

    public void clearWarnings() throws SQLException {
        checkOpen();
        if (first != null) first = null;
    }
}
