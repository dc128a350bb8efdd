package dev.sengi.declaration;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.SchemaEditor;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** How a table falls short of a declaration: what can be added to it, and what it has in another form. */
final class Differences {
    /** The classes of SQLSTATE in which the table's rows or definition refuse a change. */
    private static final Set<String> REFUSALS = Set.of("0A", "22", "23", "42", "54");

    private record Lack(String what, Consumer<SchemaEditor> remedy) {}

    private record Conflict(String sqlState, String what) {}

    private final TableView table;
    private final List<Lack> lacks = new ArrayList<>();
    private final List<Conflict> conflicts = new ArrayList<>();

    Differences(TableView table) {
        this.table = table;
    }

    /**
     * Whether the table has never met a declaration, as one made through SQL or by release 1.0.0. Where such a table
     * has something in another form, that is taken for a deliberate change.
     */
    boolean isUndeclared() {
        return table.declarations().isEmpty();
    }

    void lacks(String what, Consumer<SchemaEditor> remedy) {
        lacks.add(new Lack(what, remedy));
    }

    /** Something that only a schema change can settle. */
    void conflict(String sqlState, String what) {
        conflicts.add(new Conflict(sqlState, what));
    }

    /** A conflict, unless the table {@link #isUndeclared}. */
    void otherForm(String sqlState, String what) {
        if (!isUndeclared()) conflict(sqlState, what);
    }

    /** Fails on a conflict. */
    boolean isEmpty() {
        requireNoConflict();
        return lacks.isEmpty();
    }

    void requireNone() {
        if (isEmpty()) return;
        throw new SengiException(
                SqlState.READ_ONLY_SQL_TRANSACTION,
                "table \"%s\" lacks the declared %s. Open the database for writing once, so that this can be added."
                        .formatted(table.name(), lacks.stream().map(Lack::what).collect(Collectors.joining(" and "))));
    }

    void mend(SchemaEditor editor) {
        requireNoConflict();
        for (Lack lack : lacks) {
            try {
                lack.remedy.accept(editor);
            } catch (SengiException e) {
                if (!REFUSALS.contains(e.sqlState().substring(0, 2))) throw e;
                throw new SengiException(
                        e.sqlState(),
                        "table \"%s\" lacks the declared %s, which cannot be added (%s). Nothing was changed. Mend the rows, alter the table through Schema, or change the declaration."
                                .formatted(table.name(), lack.what, e.getMessage()),
                        e);
            }
        }
    }

    private void requireNoConflict() {
        if (conflicts.isEmpty()) return;
        throw new SengiException(
                conflicts.get(0).sqlState,
                "table \"%s\" differs from its declaration: %s. Nothing was changed. Alter the table through Schema first, or change the declaration."
                        .formatted(
                                table.name(),
                                conflicts.stream().map(Conflict::what).collect(Collectors.joining("; "))));
    }
}
