package dev.sengi.sql.catalog;

import dev.sengi.expression.SessionServices;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.IndexView;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The views of {@code information_schema} about constraints. In them a column's {@code not null} is a check. */
final class StandardConstraints {
    private static final String DATABASE = SessionServices.DATABASE;
    private static final String CONSTRAINT = "constraint_catalog name, constraint_schema name, constraint_name name";
    private static final String TABLE = "table_catalog name, table_schema name, table_name name";

    /** Takes the check that stands for a {@code not null}. */
    private interface NotNullAction {
        void accept(ClassEntry table, String constraintName, String column);
    }

    private StandardConstraints() {}

    static void declare(SystemRelations system) {
        system.standard("table_constraints", CONSTRAINT + ", " + TABLE + """
                , constraint_type varchar, is_deferrable varchar, initially_deferred varchar, enforced varchar = YES,
                nulls_distinct varchar""", StandardConstraints::constraints);
        system.standard("check_constraints", CONSTRAINT + ", check_clause varchar", (catalog, rows) -> {
            for (ConstraintEntry each : catalog.constraints().values()) {
                if (each.kind() == 'c')
                    rows.add(
                            DATABASE,
                            each.table().schema(),
                            each.name(),
                            DefinitionText.ofConstraint(catalog, each, false).substring("CHECK ".length()));
            }
            forEachNotNull(
                    catalog,
                    (table, name, column) -> rows.add(DATABASE, table.schema(), name, column + " IS NOT NULL"));
        });
        system.standard(
                "key_column_usage",
                CONSTRAINT + ", " + TABLE
                        + ", column_name name, ordinal_position int4, position_in_unique_constraint int4",
                StandardConstraints::keyColumns);
        system.standard("referential_constraints", CONSTRAINT + """
                , unique_constraint_catalog name, unique_constraint_schema name, unique_constraint_name name,
                match_option varchar, update_rule varchar, delete_rule varchar""", StandardConstraints::references);
        system.standard("constraint_column_usage", TABLE + ", column_name name, " + CONSTRAINT, (catalog, rows) -> {
            for (ConstraintEntry each : catalog.constraints().values()) {
                ClassEntry used = Objects.requireNonNullElse(catalog.parentOf(each), each.table());
                for (String column : each.definition() instanceof ForeignKey key ? key.parentColumns() : each.columns())
                    rows.add(
                            DATABASE,
                            used.schema(),
                            used.name(),
                            column,
                            DATABASE,
                            each.table().schema(),
                            each.name());
            }
        });
        system.standard("constraint_table_usage", TABLE + ", " + CONSTRAINT, (catalog, rows) -> {
            for (ConstraintEntry each : catalog.constraints().values()) {
                ClassEntry used = Objects.requireNonNullElse(catalog.parentOf(each), each.table());
                if (each.kind() != 'c')
                    rows.add(
                            DATABASE,
                            used.schema(),
                            used.name(),
                            DATABASE,
                            each.table().schema(),
                            each.name());
            }
        });
    }

    private static void forEachNotNull(CatalogSnapshot catalog, NotNullAction action) {
        for (ClassEntry table : catalog.relations('r')) {
            table.columns().forEach((number, column) -> {
                if (!column.nullable())
                    action.accept(
                            table, table.schemaOid() + "_" + table.oid() + "_" + number + "_not_null", column.name());
            });
        }
    }

    private static void constraints(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        for (ConstraintEntry each : catalog.constraints().values()) {
            ClassEntry table = each.table();
            String type = switch (each.kind()) {
                case 'p' -> "PRIMARY KEY";
                case 'u' -> "UNIQUE";
                case 'f' -> "FOREIGN KEY";
                default -> "CHECK";
            };
            rows.add(
                    DATABASE,
                    table.schema(),
                    each.name(),
                    DATABASE,
                    table.schema(),
                    table.name(),
                    type,
                    each.deferrable(),
                    each.deferred(),
                    each.definition() instanceof UniqueKey key && !key.primary() ? key.nullsDistinct() : null);
        }
        forEachNotNull(
                catalog,
                (table, name, column) -> rows.add(
                        DATABASE,
                        table.schema(),
                        name,
                        DATABASE,
                        table.schema(),
                        table.name(),
                        "CHECK",
                        false,
                        false,
                        null));
    }

    private static void keyColumns(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        for (ConstraintEntry each : catalog.constraints().values()) {
            if (each.kind() == 'c') continue;
            ClassEntry table = each.table();
            IndexView index = referencedIndex(catalog, each);
            List<String> columns = each.columns();
            for (int i = 0; i < columns.size(); i++) {
                Integer position = null;
                if (index != null && each.definition() instanceof ForeignKey key) {
                    position = 1
                            + index.definition().keys().stream()
                                    .map(IndexKey::expression)
                                    .toList()
                                    .indexOf(Expression.column(
                                            key.parentColumns().get(i)));
                }
                rows.add(
                        DATABASE,
                        table.schema(),
                        each.name(),
                        DATABASE,
                        table.schema(),
                        table.name(),
                        columns.get(i),
                        i + 1,
                        position);
            }
        }
    }

    private static void references(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        for (ConstraintEntry each : catalog.constraints().values()) {
            ClassEntry parent = catalog.parentOf(each);
            if (parent == null || !(each.definition() instanceof ForeignKey key)) continue;
            IndexView index = referencedIndex(catalog, each);
            String unique = index == null || index.constraint() == null ? null : index.name();
            rows.add(
                    DATABASE,
                    each.table().schema(),
                    each.name(),
                    unique == null ? null : DATABASE,
                    unique == null ? null : parent.schema(),
                    unique,
                    each.view().options().matchFull() ? "FULL" : "NONE",
                    DefinitionText.ofAction(key.onUpdate()),
                    DefinitionText.ofAction(key.onDelete()));
        }
    }

    private static @Nullable IndexView referencedIndex(CatalogSnapshot catalog, ConstraintEntry constraint) {
        ClassEntry index = catalog.relation(Oids.of(constraint.view().indexId()));
        return index == null ? null : index.index();
    }
}
