package dev.sengi.tools.transfer;

import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.Command;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.transfer.TableOptions.OnDuplicate;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which of a table's unique keys decide that a record is a duplicate, and how to name the one that did. */
final class Duplicates {
    static final String REMEDY = "Give --on-duplicate skip or update to go on past duplicates.";

    private static final int MAX_SHOWN_CHARACTERS = 80;

    private final TableView table;
    private final List<IndexView> arbiters;

    /** Skipping goes by every key; updating by the first one named, or else the primary or only one. */
    Duplicates(TableView table, OnDuplicate action, List<List<String>> namedKeys) {
        this.table = table;
        List<IndexView> keys =
                table.indexes().stream().filter(Duplicates::canDecide).toList();
        if (action == OnDuplicate.FAIL) {
            arbiters = List.of();
        } else if (keys.isEmpty()) {
            throw needsKey();
        } else {
            arbiters = action == OnDuplicate.SKIP ? keys : List.of(keyToUpdateBy(keys, namedKeys));
        }
    }

    static UsageException needsKey() {
        return new UsageException("--on-duplicate needs a unique key that is not deferrable. Name one with --unique.");
    }

    private static boolean canDecide(IndexView index) {
        UniqueKey key = index.constraint();
        return index.definition().unique()
                && index.state() == IndexState.VALID
                && (key == null || key.deferral() == Deferral.NOT_DEFERRABLE);
    }

    private static IndexView keyToUpdateBy(List<IndexView> keys, List<List<String>> namedKeys) {
        for (IndexView index : keys) {
            UniqueKey key = index.constraint();
            boolean obvious = keys.size() == 1 || (key != null && key.primary());
            if (namedKeys.isEmpty() ? obvious : enforces(index, namedKeys.get(0))) return index;
        }
        if (!namedKeys.isEmpty()) throw needsKey();
        throw new UsageException("The table has several unique keys (%s). Name the one to update by with --unique."
                .formatted(
                        UsageException.list(keys.stream().map(IndexView::name).toList())));
    }

    /** Whether the index keeps exactly these columns unique, in all rows. */
    static boolean enforces(IndexView index, List<String> columns) {
        IndexDefinition definition = index.definition();
        return definition.unique()
                && definition.predicate() == null
                && index.state() == IndexState.VALID
                && definition.keys().stream()
                        .map(IndexKey::expression)
                        .collect(Collectors.toSet())
                        .equals(columns.stream().map(Expression::column).collect(Collectors.toSet()));
    }

    /** Empty if a duplicate is a failure. */
    List<IndexView> arbiters() {
        return arbiters;
    }

    /** The key that kept the row out. Among several, looking for it lets the command see its own rows. */
    String keyInTheWay(Command command, @Nullable Object[] row) {
        for (IndexView index : arbiters) {
            List<String> names = new ArrayList<>();
            List<@Nullable Object> values = new ArrayList<>();
            for (IndexKey key : index.definition().keys()) {
                if (!(key.expression() instanceof Expression.ColumnRef column)) continue;
                names.add(column.name());
                values.add(StreamedValue.whole(row[table.columnIndex(column.name())]));
            }
            boolean plain = names.size() == index.definition().keys().size();
            if (plain && (arbiters.size() == 1 || holds(command, index, values))) return describe(names, values);
        }
        return "of " + arbiters.stream().map(IndexView::name).collect(Collectors.joining(" or "));
    }

    private boolean holds(Command command, IndexView index, List<@Nullable Object> key) {
        if (index.definition().predicate() != null) return false;
        if (index.definition().nullsDistinct() && key.contains(null)) return false;
        command.advance();
        return command.scan(table, index, KeyRange.equalTo(key.toArray()), false, new BitSet())
                        .next()
                != null;
    }

    static String taken(long line, String key) {
        return "Line " + line + ": the key " + key + " is taken already";
    }

    /** As in {@code (a, b)=(1, x)}. */
    static String describe(List<String> columns, List<@Nullable Object> values) {
        StringJoiner texts = new StringJoiner(", ", "(" + String.join(", ", columns) + ")=(", ")");
        for (Object value : values) {
            texts.add(value == null ? "null" : Text.abbreviate(Values.toText(value), MAX_SHOWN_CHARACTERS));
        }
        return texts.toString();
    }
}
