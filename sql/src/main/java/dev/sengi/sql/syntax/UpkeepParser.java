package dev.sengi.sql.syntax;

import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads {@code vacuum} and {@code analyze}, each from just after its first word. */
final class UpkeepParser {
    /** There are no transaction ids to freeze. */
    private static final Set<String> VACUUM_OPTIONS = Words.set("analyse analyze freeze full verbose");

    private static final Set<String> ANALYZE_OPTIONS = Set.of("verbose");

    private static final Set<String> MISSING_OPTIONS =
            Words.set("disable_page_skipping index_cleanup parallel process_toast skip_locked truncate");

    private record Target(String table, List<String> columns) {}

    private final Tokens in;

    UpkeepParser(Tokens in) {
        this.in = in;
    }

    Statement vacuum() {
        Set<String> options = options(VACUUM_OPTIONS);
        List<String> tables = in.atStatementEnd() ? List.of() : in.list(in::qualifiedName);
        if (in.at("(")) throw in.unsupported("a list of columns in VACUUM");
        return new Statement.Maintain("VACUUM", "VACUUM", upkeep -> {
            if (tables.isEmpty()) vacuum(upkeep, null, options);
            for (String table : tables) vacuum(upkeep, table, options);
        });
    }

    private static void vacuum(MaintenanceOperations upkeep, @Nullable String table, Set<String> options) {
        upkeep.vacuum(table, options.contains("full"));
        if (options.contains("analyze") || options.contains("analyse")) upkeep.analyze(table);
    }

    /** A table is sampled whole, whichever columns are named. */
    Statement analyze() {
        options(ANALYZE_OPTIONS);
        if (in.atStatementEnd()) return new Statement.Define("ANALYZE", List.of(), UpkeepParser::analyzeAll);
        List<Target> targets = in.list(() -> new Target(in.qualifiedName(), in.at("(") ? in.nameList() : List.of()));
        return new Statement.Define(
                "ANALYZE", List.of(), session -> targets.forEach(target -> analyze(session, target)));
    }

    /** The locks last until the transaction ends, so they are of the kind that holds up the fewest. */
    private static void analyzeAll(Session session) {
        for (TableView table : session.tables()) {
            CatalogObject locked = session.lockRelation(table.qualifiedName(), TableLockMode.ACCESS_SHARE);
            TableView current = locked == null ? null : session.findTable(table.qualifiedName());
            if (current != null) session.analyzer().analyze(current);
        }
    }

    private static void analyze(Session session, Target target) {
        CatalogObject found = session.catalog().relation(target.table);
        if (found != null && found.kind() != ObjectKind.TABLE) return;
        TableView table = session.table(target.table, TableLockMode.SHARE_UPDATE_EXCLUSIVE, WaitPolicy.WAIT);
        target.columns.forEach(column -> AlterTableParser.hasColumn(column).accept(table));
        session.analyzer().analyze(table);
    }

    /** Returns those that are on. */
    private Set<String> options(Set<String> known) {
        Set<String> on = new HashSet<>();
        if (!in.accept("(")) {
            while (in.atAny(known)) on.add(in.take().text());
            return on;
        }
        do {
            if (in.atAny(MISSING_OPTIONS))
                throw in.unsupported("the option " + in.peek().text());
            if (!in.atAny(known)) throw in.expected("an option, such as verbose");
            String option = in.take().text();
            if (ExplainOptions.isOn(in)) on.add(option);
            else on.remove(option);
        } while (in.accept(","));
        in.expect(")");
        return on;
    }
}
