package dev.sengi;

import dev.sengi.error.SengiException;
import dev.sengi.mapping.IndexFinder;
import dev.sengi.mapping.Misuse;
import dev.sengi.mapping.RecordShape;
import dev.sengi.mapping.RowFormat;
import dev.sengi.mapping.TableHandle;
import dev.sengi.schema.TableDefinition;
import dev.sengi.spi.TableView;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.function.Function;

/**
 * A handle on a table, which says what its rows are in Java: records of a class, or generic {@link Row}s. It is
 * thread-safe, holds no resource and follows changes to the schema, so keep it and use it in any transaction.
 * Its own methods never block. The table is looked up when the handle is used: 42P01 if there is none, and 42703 or
 * 42804 if it does not fit the record class.
 *
 * <p>A record component stands for the column of its name in snake case: {@code createdAt} for {@code created_at}. Its
 * class is the column type's
 * {@linkplain dev.sengi.schema.DataType.Kind#valueClass value class} or its primitive. Any of {@code short},
 * {@code int} and {@code long} fits any integer column, an enum is stored as its name in a text column, and an
 * {@link OffsetDateTime} fits {@code timestamptz} as a {@link java.time.Duration} does {@code interval}.
 * In a named module, open the record's package to Sengi.
 *
 * <p>A row <i>leaves out</i> the columns that it has no component or entry for. A record also leaves out a column that
 * refuses null and has a default or an identity when it holds null for it, or a primitive 0 for an identity. An insert
 * generates what is left out, and an update keeps it as it is.
 *
 * @param <R> the class of the rows
 */
public final class Table<R> {
    final TableHandle<R> handle;
    private final Index<R> primaryKey;

    Table(String name, Function<TableView, RowFormat<R>> formats) {
        this.handle = new TableHandle<>(name, formats);
        this.primaryKey = new Index<>(this, IndexFinder::primaryKey);
    }

    /**
     * A table with a column for each component of a record class, and no key yet. A primitive refuses null.
     *
     * @throws SengiException 42804 if no column type holds one of the components
     */
    public static TableDefinition definitionOf(String name, Class<? extends Record> type) {
        return new TableDefinition(name, RecordShape.of(type).columns(), List.of(), List.of());
    }

    /** The table's name. */
    public String name() {
        return handle.name();
    }

    /** The index of the primary key. */
    public Index<R> primaryKey() {
        return primaryKey;
    }

    /**
     * The index or unique key on these columns, in this order; failing that, one that starts with them. A partial index
     * or one on expressions is found only by {@link #indexNamed}.
     */
    public Index<R> index(String... columns) {
        List<String> names = List.of(columns);
        if (names.isEmpty()) throw Misuse.argument("name at least one column of the index");
        return new Index<>(this, view -> IndexFinder.onColumns(view, names));
    }

    /** The index or unique key of this name. Through a partial index, only the rows that it holds are seen. */
    public Index<R> indexNamed(String indexName) {
        return new Index<>(this, view -> IndexFinder.named(view, indexName));
    }

    @Override
    public String toString() {
        return handle.name();
    }
}
