package dev.sengi.tools.torture;

import dev.sengi.schema.IndexState;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Finding;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a database holds.
 *
 * @param tables the rows of each table, by id
 * @param indexes the state of each index
 * @param lastTicket see {@link Tickets#lastIn}
 */
record Contents(Map<String, Map<Long, ModelRow>> tables, Map<String, IndexState> indexes, long lastTicket) {
    Contents(Map<String, Map<Long, ModelRow>> tables, Map<String, IndexState> indexes) {
        this(tables, indexes, 0);
    }

    /** Reads everything, having made sure that the checker is clean, keys are unique and indexes agree. */
    static Contents of(Store store) {
        List<Finding> findings = new ArrayList<>();
        if (store.verify(findings::add) > 0) {
            throw new TortureFailure(
                    "the checker has " + findings.size() + " findings; the first is " + findings.get(0));
        }
        Contents contents = new Contents(new TreeMap<>(), new TreeMap<>());
        try (Session session = store.openSession()) {
            session.begin(Isolation.REPEATABLE_READ, true);
            Grades.check(session);
            Tolls.check(session);
            for (TableView listed : session.tables()) {
                if (Grades.owns(listed) || listed.schema().equals(Tolls.SCHEMA)) continue;
                TableView table = session.table(listed.name(), TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
                try (Command command = session.command()) {
                    Map<Long, ModelRow> rows = Tables.read(command.scan(table, null), table);
                    Tables.checkIndexes(command, table, rows.keySet(), false);
                    Tables.checkLookups(command, table, rows.values());
                    contents.tables.put(table.name(), rows);
                }
                table.indexes().forEach(index -> contents.indexes.put(index.name(), index.state()));
            }
            return new Contents(contents.tables, contents.indexes, Tickets.lastIn(session.catalog()));
        }
    }

    /** For each worker, the serial number of its last commit that is here. */
    Map<Integer, Long> marks() {
        return Tables.marksIn(tables.getOrDefault(Tables.MARKS, Map.of()));
    }
}
