package dev.sengi.sql.plan;

import dev.sengi.spi.Session;
import dev.sengi.spi.TableStatistics;
import dev.sengi.spi.TableView;
import dev.sengi.sql.bind.BindContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one plan takes its tables to hold, and whether that is still so.
 *
 * <p>A statement is planned from statistics if one of its tables has them and no large one lacks them. Small tables are
 * sampled on the spot. Large ones are left to the background, unless the statement would take longer than a sample.
 */
final class TableSizes {
    /** Below this a table is taken to be this large, so that a plan made while it is empty serves it for a while. */
    static final int FEWEST_PAGES = 10;

    private record Size(
            TableView table, int pages, @Nullable TableStatistics statistics) {}

    private final Session session;
    private final List<Size> sizes = new ArrayList<>(2);
    private final boolean lacking;
    private final boolean known;
    private boolean matter;

    TableSizes(Session session, List<BindContext.TableUse> tables, boolean samplesLarge) {
        this.session = session;
        boolean anyKnown = false;
        boolean largeUnknown = false;
        for (BindContext.TableUse use : tables) {
            Size size = sizeOf(use.view(), session.analyzer().current(use.view()));
            sizes.add(size);
            anyKnown |= size.statistics != null;
            largeUnknown |= size.statistics == null && size.pages >= FEWEST_PAGES;
        }
        known = largeUnknown ? samplesLarge : anyKnown;
        lacking = largeUnknown && !samplesLarge;
    }

    private static Size sizeOf(TableView table, @Nullable TableStatistics statistics) {
        return new Size(table, table.pageCount(), statistics);
    }

    /** Whether the statement is planned from statistics. */
    boolean areKnown() {
        return known;
    }

    @Nullable
    TableStatistics statisticsOf(TableView table) {
        if (!known) return null;
        for (Size size : sizes) {
            if (size.table.id() != table.id()) continue;
            if (size.statistics != null) return size.statistics;
            Size sampled = sizeOf(table, session.analyzer().currentOrNew(table));
            sizes.replaceAll(each -> each.table.id() == table.id() ? sampled : each);
            return sampled.statistics;
        }
        return null;
    }

    /** Whether sampling its large tables would let it be planned from statistics. */
    boolean areLacking() {
        return lacking;
    }

    /** Notes that other sizes might have led to another plan. */
    void noteChoice() {
        matter = true;
    }

    /** False once a table has new statistics, or its size has moved far. */
    @SuppressWarnings("ReferenceEquality") // The same instance comes back until the table is sampled again.
    boolean stillHold() {
        for (int i = 0; matter && i < sizes.size(); i++) {
            Size size = sizes.get(i);
            if (session.analyzer().current(size.table) != size.statistics) return false;
            int pages = size.table.pageCount();
            if (pages >= FEWEST_PAGES && pages > 2L * size.pages) return false;
        }
        return true;
    }
}
