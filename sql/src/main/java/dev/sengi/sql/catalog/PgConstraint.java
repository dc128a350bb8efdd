package dev.sengi.sql.catalog;

import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code pg_constraint}: a row for each key, check and foreign key. */
final class PgConstraint implements SystemTable {
    @Override
    public String name() {
        return "pg_constraint";
    }

    @Override
    public List<Column> columns() {
        return List.of(
                Column.of("conname", DataType.TEXT),
                Column.of("contype", DataType.TEXT),
                Column.of("conrelid", DataType.BIGINT),
                Column.of("conindid", DataType.BIGINT),
                Column.of("condeferrable", DataType.BOOLEAN),
                Column.of("condeferred", DataType.BOOLEAN));
    }

    @Override
    public List<@Nullable Object[]> rows(Session session) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (TableView table : session.tables()) {
            for (TableView.ConstraintView view : table.constraints()) {
                Constraint constraint = view.definition();
                String type = constraint instanceof UniqueKey key
                        ? (key.primary() ? "p" : "u")
                        : constraint instanceof Check ? "c" : "f";
                Deferral deferral = constraint.deferral();
                rows.add(new Object[] {
                    view.name(),
                    type,
                    (long) table.id(),
                    (long) view.indexId(),
                    deferral != Deferral.NOT_DEFERRABLE,
                    deferral == Deferral.INITIALLY_DEFERRED
                });
            }
        }
        return rows;
    }
}
