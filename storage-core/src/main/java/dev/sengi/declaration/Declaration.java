package dev.sengi.declaration;

import dev.sengi.error.LockNotAvailableException;
import dev.sengi.naming.ColumnNames;
import dev.sengi.schema.Column;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.DeclarationMark;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A table as a program declares it at each start. */
public final class Declaration {
    /** The record component that stands for a column. */
    public record Mapping(String component, boolean primitive) {}

    private final TableDefinition written;
    private final Map<String, Mapping> mappings;

    private Declaration(TableDefinition written, Map<String, Mapping> mappings) {
        this.written = written;
        this.mappings = mappings;
    }

    /** The mappings go by column name, and are empty without a record. */
    public static Declaration of(TableDefinition table, Map<String, Mapping> mappings) {
        List<Column> columns = new ArrayList<>(table.columns());
        for (Column given : table.columns()) {
            // A column declared under a component's own name describes that component's column, and is no further one.
            String name = ColumnNames.snakeCase(given.name());
            Mapping mapping = mappings.get(name);
            if (mapping == null
                    || name.equals(given.name())
                    || !mapping.component().equals(given.name())) continue;
            if (columns.stream().noneMatch(column -> column.name().equals(name))) continue;
            columns.remove(given);
            columns.replaceAll(column -> column.name().equals(name) ? merged(column, given) : column);
        }
        return new Declaration(
                new TableDefinition(table.name(), columns, table.constraints(), table.indexes()), mappings);
    }

    private static Column merged(Column derived, Column given) {
        Column numbered = given.identity() == Column.Identity.NONE ? derived : given;
        return new Column(
                derived.name(),
                given.type(),
                derived.nullable() && given.nullable(),
                given.defaultValue() == null ? derived.defaultValue() : given.defaultValue(),
                numbered.identity(),
                numbered.identityStart());
    }

    /**
     * Creates the table, or gives it what it lacks, in the session's transaction. After a failure the caller must roll
     * that back. A table that needs nothing is not waited for.
     */
    public void establish(Session session, boolean readOnly) {
        TableDefinition declared = Respelling.resolved(written, session);
        DeclarationMark mark = Fingerprint.of(written);
        String name = declared.name();
        TableView table = session.findTable(name);
        if (table == null && session.schema().createTable(declared, true)) {
            session.schema().markDeclaration(name, mark);
            return;
        }
        if (table != null) {
            if (table.declarations().contains(mark)) return;
            if (readOnly) {
                // Nothing can break a missing rule here, so only a declaration that is known to have changed is
                // refused.
                if (table.declarations().stream().anyMatch(old -> old.columns() == mark.columns()))
                    compare(session, declared, mark, table).requireNone();
                return;
            }
            if (compare(session, declared, mark, table).isEmpty()) {
                markIfFree(session, declared, mark);
                return;
            }
        }
        // Another thread may have done the work while this one waited, so the table is compared again under the lock.
        TableView locked = session.table(name, TableLockMode.ACCESS_EXCLUSIVE, WaitPolicy.WAIT);
        if (locked.declarations().contains(mark)) return;
        compare(session, declared, mark, locked).mend(session.schema());
        session.schema().markDeclaration(name, mark);
    }

    /** The mark can wait for the next start, so it never waits for a lock. */
    private void markIfFree(Session session, TableDefinition declared, DeclarationMark mark) {
        TableView table;
        try {
            table = session.table(declared.name(), TableLockMode.SHARE_UPDATE_EXCLUSIVE, WaitPolicy.NO_WAIT);
        } catch (LockNotAvailableException busy) {
            return;
        }
        if (compare(session, declared, mark, table).isEmpty()) session.schema().markDeclaration(declared.name(), mark);
    }

    private Differences compare(Session session, TableDefinition declared, DeclarationMark mark, TableView table) {
        Differences found = new Differences(table);
        ColumnComparison columns = new ColumnComparison(table, mappings, found);
        columns.compare(
                declared.columns(), table.declarations().stream().anyMatch(old -> old.columns() == mark.columns()));
        new RuleComparison(session, table, columns, found).compare(declared);
        return found;
    }
}
