package dev.sengi.catalog;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One transaction's changes to the catalog. They stay in memory until it commits. Not thread-safe. */
public final class CatalogChanges {
    final Entries entries;
    /** Where {@link Catalog#write} put each entry. */
    final Map<Integer, Long> rowIds = new HashMap<>();

    private final Map<Integer, Integer> counters = new HashMap<>();
    private final List<Runnable> undo = new ArrayList<>();
    private final List<Integer> createdFiles = new ArrayList<>();

    CatalogChanges(Entries committed) {
        this.entries = new Entries(committed);
    }

    /** Null deletes. */
    public void set(int id, @Nullable Entry entry) {
        if (entry instanceof SequenceEntry sequence) noteCounterOf(sequence);
        if (entries.isChanged(id)) {
            Entry old = entries.get(id);
            undo.add(() -> entries.set(id, old));
        } else {
            undo.add(() -> entries.forget(id));
        }
        entries.set(id, entry);
    }

    public int mark() {
        return undo.size();
    }

    public void rollBackTo(int mark) {
        while (undo.size() > mark) undo.remove(undo.size() - 1).run();
    }

    /** Every file that the transaction made, whether or not it still wants it. */
    public List<Integer> createdFiles() {
        return createdFiles;
    }

    /** Notes the counter of a sequence that is about to be changed or dropped. */
    public void noteCounterOf(SequenceEntry sequence) {
        counters.put(sequence.counterId(), sequence.id());
    }

    /** The counters that the transaction made or may have given up, each with its sequence's id. */
    public Map<Integer, Integer> counters() {
        return counters;
    }
}
