package dev.sengi.jdbc.metadata;

import dev.sengi.expression.Expressions;
import dev.sengi.jdbc.convert.JdbcTypes;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.type.JdbcProfile;
import java.sql.DatabaseMetaData;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lists keys and indexes in the layouts that {@link DatabaseMetaData} prescribes. */
final class KeyListings {
    static final String ROW_IDENTIFIER_HEADING = """
            SCOPE:int COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int DECIMAL_DIGITS:int
            PSEUDO_COLUMN:int""";

    private KeyListings() {}

    static Listing primaryKeys(List<TableView> tables) {
        Listing listing = new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ:int PK_NAME");
        for (TableView table : tables) {
            UniqueKey key = primaryKey(table);
            if (key == null) continue;
            int position = 0;
            for (String column : key.columns())
                listing.add(null, table.schema(), table.name(), column, ++position, key.name());
        }
        // JDBC says by column name, but callers of PostgreSQL's driver get, and rely on, the key's own order.
        return listing.sortedBy("TABLE_NAME");
    }

    static Listing rowIdentifiers(List<TableView> tables) {
        Listing listing = new Listing(ROW_IDENTIFIER_HEADING);
        for (TableView table : tables) {
            UniqueKey key = primaryKey(table);
            if (key == null) continue;
            for (String column : key.columns()) {
                DataType declared =
                        table.columns().get(table.columnIndex(column)).type();
                JdbcProfile type = JdbcTypes.of(declared);
                listing.add(
                        DatabaseMetaData.bestRowSession,
                        column,
                        type.code(),
                        JdbcTypes.nameOf(declared),
                        type.precision(),
                        null,
                        type.scale(),
                        DatabaseMetaData.bestRowNotPseudo);
            }
        }
        return listing;
    }

    /** Leaves out the indexes that are not valid, since the layout has no way to say that one cannot be relied on. */
    static Listing indexes(List<TableView> tables, boolean uniqueOnly) {
        Listing listing = new Listing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE:bool INDEX_QUALIFIER INDEX_NAME TYPE:int
                ORDINAL_POSITION:int COLUMN_NAME ASC_OR_DESC CARDINALITY:int PAGES:int FILTER_CONDITION""");
        for (TableView table : tables) {
            for (IndexView index : table.indexes()) {
                IndexDefinition definition = index.definition();
                if (index.state() != IndexState.VALID || (uniqueOnly && !definition.unique())) continue;
                Expression predicate = definition.predicate();
                int position = 0;
                for (IndexKey key : definition.keys()) {
                    String column = key.expression() instanceof Expression.ColumnRef plain
                            ? plain.name()
                            : Expressions.toSql(key.expression());
                    listing.add(
                            null,
                            table.schema(),
                            table.name(),
                            !definition.unique(),
                            null,
                            index.name(),
                            (int) DatabaseMetaData.tableIndexOther,
                            ++position,
                            column,
                            key.descending() ? "D" : "A",
                            null,
                            null,
                            predicate == null ? null : Expressions.toSql(predicate));
                }
            }
        }
        return listing.sortedBy("NON_UNIQUE", "INDEX_NAME");
    }

    static Listing foreignKeys(List<TableView> parents, List<TableView> children) {
        Listing listing = new Listing("""
                PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME
                FKCOLUMN_NAME KEY_SEQ:int UPDATE_RULE:int DELETE_RULE:int FK_NAME PK_NAME DEFERRABILITY:int""");
        Map<Integer, String> parentIndexes = new HashMap<>();
        for (TableView parent : parents) parent.indexes().forEach(index -> parentIndexes.put(index.id(), index.name()));
        for (TableView child : children) {
            for (TableView.ConstraintView constraint : child.constraints()) {
                String parentKey = parentIndexes.get(constraint.indexId());
                if (parentKey == null || !(constraint.definition() instanceof ForeignKey key)) continue;
                for (int i = 0; i < key.columns().size(); i++) {
                    listing.add(
                            null,
                            Objects.requireNonNullElse(SchemaNames.schemaOf(key.parentTable()), SchemaNames.PUBLIC),
                            SchemaNames.localName(key.parentTable()),
                            key.parentColumns().get(i),
                            null,
                            child.schema(),
                            child.name(),
                            key.columns().get(i),
                            i + 1,
                            rule(key.onUpdate()),
                            rule(key.onDelete()),
                            constraint.name(),
                            parentKey,
                            deferrability(key.deferral()));
                }
            }
        }
        return listing;
    }

    private static @Nullable UniqueKey primaryKey(TableView table) {
        for (TableView.ConstraintView constraint : table.constraints()) {
            if (constraint.definition() instanceof UniqueKey key && key.primary()) return key;
        }
        return null;
    }

    private static int rule(ForeignKey.Action action) {
        return switch (action) {
            case NO_ACTION -> DatabaseMetaData.importedKeyNoAction;
            case RESTRICT -> DatabaseMetaData.importedKeyRestrict;
            case CASCADE -> DatabaseMetaData.importedKeyCascade;
            case SET_DEFAULT -> DatabaseMetaData.importedKeySetDefault;
            case SET_NULL -> DatabaseMetaData.importedKeySetNull;
        };
    }

    private static int deferrability(Deferral deferral) {
        return switch (deferral) {
            case NOT_DEFERRABLE -> DatabaseMetaData.importedKeyNotDeferrable;
            case INITIALLY_IMMEDIATE -> DatabaseMetaData.importedKeyInitiallyImmediate;
            case INITIALLY_DEFERRED -> DatabaseMetaData.importedKeyInitiallyDeferred;
        };
    }
}
