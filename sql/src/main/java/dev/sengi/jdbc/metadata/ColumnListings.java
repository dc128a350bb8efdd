package dev.sengi.jdbc.metadata;

import dev.sengi.expression.Expressions;
import dev.sengi.jdbc.convert.JdbcTypes;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.sql.catalog.ViewBody;
import dev.sengi.type.JdbcProfile;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import java.sql.DatabaseMetaData;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Lists columns and types in the layouts that {@link DatabaseMetaData} prescribes. */
final class ColumnListings {
    private static final int RADIX = 10;

    private ColumnListings() {}

    static Listing columns(CatalogView catalog, List<CatalogObject> relations, Predicate<String> wanted) {
        Listing listing = new Listing("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int
                DECIMAL_DIGITS:int NUM_PREC_RADIX:int NULLABLE:int REMARKS COLUMN_DEF SQL_DATA_TYPE:int
                SQL_DATETIME_SUB:int CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA
                SCOPE_TABLE SOURCE_DATA_TYPE:int IS_AUTOINCREMENT IS_GENERATEDCOLUMN""");
        for (CatalogObject table : relations) {
            int position = 0;
            for (Map.Entry<Integer, Column> numbered :
                    ViewBody.columnsOf(table, catalog).entrySet()) {
                Column column = numbered.getValue();
                position++;
                if (!wanted.test(column.name())) continue;
                JdbcProfile type = JdbcTypes.of(column.type());
                Expression defaultValue = column.generation() == null ? column.defaultValue() : column.generation();
                listing.add(
                        null,
                        table.schema(),
                        table.name(),
                        column.name(),
                        type.code(),
                        JdbcTypes.nameOf(column.type()),
                        type.precision(),
                        null,
                        column.type().equals(DataType.NUMERIC) ? null : type.scale(),
                        RADIX,
                        column.nullable() ? DatabaseMetaData.columnNullable : DatabaseMetaData.columnNoNulls,
                        catalog.columnComment(table.id(), numbered.getKey()),
                        defaultValue == null ? null : Expressions.toSql(defaultValue),
                        null,
                        null,
                        JdbcTypes.isText(column.type()) ? type.precision() : null,
                        position,
                        yesOrNo(column.nullable()),
                        null,
                        null,
                        null,
                        null,
                        yesOrNo(column.identity() != Column.Identity.NONE),
                        yesOrNo(column.generation() != null));
            }
        }
        return listing.sortedBy("TABLE_SCHEM", "TABLE_NAME");
    }

    static Listing types() {
        Listing listing = new Listing("""
                TYPE_NAME DATA_TYPE:int PRECISION:int LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE:int
                CASE_SENSITIVE:bool SEARCHABLE:int UNSIGNED_ATTRIBUTE:bool FIXED_PREC_SCALE:bool AUTO_INCREMENT:bool
                LOCAL_TYPE_NAME MINIMUM_SCALE:int MAXIMUM_SCALE:int SQL_DATA_TYPE:int SQL_DATETIME_SUB:int
                NUM_PREC_RADIX:int""");
        for (SqlType<?> listed : SqlTypes.all()) {
            if (listed.category() == TypeCategory.PSEUDO) continue;
            DataType type = listed.widest();
            JdbcProfile profile = JdbcTypes.of(type);
            String quote = JdbcTypes.isNumber(type) ? null : "'";
            String parameters = listed.modifierNames().isEmpty() ? null : String.join(",", listed.modifierNames());
            boolean text = JdbcTypes.isText(type);

            listing.add(
                    listed.internalName(),
                    profile.code(),
                    profile.precision(),
                    quote,
                    quote,
                    parameters,
                    DatabaseMetaData.typeNullable,
                    text,
                    text ? DatabaseMetaData.typeSearchable : DatabaseMetaData.typePredBasic,
                    !JdbcTypes.isNumber(type),
                    false,
                    JdbcTypes.isInteger(type),
                    listed.sqlName(),
                    0,
                    profile.scale(),
                    null,
                    null,
                    RADIX);
        }
        return listing.sortedBy("DATA_TYPE");
    }

    private static String yesOrNo(boolean answer) {
        return answer ? "YES" : "NO";
    }
}
