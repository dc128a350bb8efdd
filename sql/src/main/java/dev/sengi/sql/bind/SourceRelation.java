package dev.sengi.sql.bind;

import dev.sengi.spi.TableView;
import dev.sengi.sql.catalog.SystemTable;
import java.util.BitSet;
import java.util.List;

/** Where the rows of a {@link Source} come from. */
public sealed interface SourceRelation {
    /** The slots that must be filled before it is read. */
    default BitSet requires() {
        return new BitSet();
    }

    /** A stored table. */
    public record Stored(TableView table) implements SourceRelation {}

    /** A table of the system catalog. */
    record Catalog(SystemTable table) implements SourceRelation {}

    /** A subquery that is computed by itself. */
    record Derived(BoundQuery query) implements SourceRelation {
        @Override
        public BitSet requires() {
            return query.requires();
        }
    }

    /** A call of {@code generate_series}. */
    record Series(SeriesCalls calls) implements SourceRelation {
        @Override
        public BitSet requires() {
            return Term.slotsOf(calls.calls().get(0).operands());
        }
    }

    /** A {@code values} list. */
    record ValuesList(List<List<Term>> rows) implements SourceRelation {
        @Override
        public BitSet requires() {
            return Term.slotsOf(rows.stream().flatMap(List::stream).toList());
        }
    }
}
