package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MetaDataTest extends JdbcFixture {
    private DatabaseMetaData meta;

    @BeforeEach
    void createSchema() throws SQLException {
        execute("""
                create table order_lines (
                    shop int, line int, price numeric(8,2) default 1.5, note varchar(20),
                    buyer int references users on delete cascade deferrable,
                    primary key (shop, line));
                create unique index by_note on order_lines (lower(note) desc) where price > 0;
                create index by_buyer on order_lines (buyer);
                create table orderxlines (n int)""");
        meta = connection.getMetaData();
    }

    @Test
    void tablesAreFoundByPattern() throws SQLException {
        assertThat(rows(meta.getTables(null, null, "%", null), "TABLE_NAME"))
                .containsExactly("order_lines", "orderxlines", "users");
        assertThat(rows(meta.getTables(null, "public", "order\\_l%", new String[] {"TABLE"}), "table_name"))
                .containsExactly("order_lines");
        assertThat(meta.getTables(null, "other", null, null).next()).isFalse();
        assertThat(meta.getTables(null, null, null, new String[] {"VIEW"}).next())
                .isFalse();
    }

    @Test
    void columnsHaveTheirTypesAndDefaults() throws SQLException {
        assertThat(rows(
                        meta.getColumns(null, null, "order\\_lines", "%e"),
                        "ORDINAL_POSITION",
                        "COLUMN_NAME",
                        "TYPE_NAME",
                        "COLUMN_SIZE",
                        "DECIMAL_DIGITS",
                        "IS_NULLABLE",
                        "COLUMN_DEF"))
                .containsExactly(
                        "2 line int4 10 0 NO null", "3 price numeric 8 2 YES 1.5", "4 note varchar 20 0 YES null");
        assertThat(rows(meta.getColumns(null, null, "users", null), "IS_AUTOINCREMENT"))
                .containsExactly("YES", "NO");
    }

    @Test
    void keysAreListedFromBothEnds() throws SQLException {
        assertThat(rows(meta.getPrimaryKeys(null, null, "order_lines"), "COLUMN_NAME", "KEY_SEQ", "PK_NAME"))
                .containsExactly("shop 1 order_lines_pkey", "line 2 order_lines_pkey");
        String[] labels = {"FKCOLUMN_NAME", "PKCOLUMN_NAME", "PK_NAME", "DELETE_RULE", "DEFERRABILITY"};
        String key = "buyer id users_pkey " + DatabaseMetaData.importedKeyCascade + " "
                + DatabaseMetaData.importedKeyInitiallyImmediate;
        assertThat(rows(meta.getImportedKeys(null, null, "order_lines"), labels))
                .containsExactly(key);
        assertThat(rows(meta.getExportedKeys(null, null, "users"), labels)).containsExactly(key);
        assertThat(meta.getImportedKeys(null, null, "users").next()).isFalse();
    }

    @Test
    void onlyValidIndexesAreListed() throws SQLException {
        execute("insert into order_lines (shop, line) values (1, 1), (1, 2)");
        fails("23505", () -> execute("create unique index concurrently broken on order_lines (shop)"));
        assertThat(rows(
                        meta.getIndexInfo(null, null, "order_lines", false, false),
                        "INDEX_NAME",
                        "COLUMN_NAME",
                        "ASC_OR_DESC",
                        "FILTER_CONDITION"))
                .containsExactly(
                        "by_note lower(note) D (price > 0)",
                        "order_lines_pkey shop A null",
                        "order_lines_pkey line A null",
                        "by_buyer buyer A null");
    }

    @Test
    void aResultDescribesWhereItsColumnsComeFrom() throws SQLException {
        ResultSetMetaData columns =
                connection.prepareStatement("select id as n, id + 1 from users").getMetaData();
        assertThat(columns.getColumnLabel(1)).isEqualTo("n");
        assertThat(columns.getTableName(1)).isEqualTo("users");
        assertThat(columns.isAutoIncrement(1)).isTrue();
        assertThat(columns.isNullable(1)).isEqualTo(ResultSetMetaData.columnNoNulls);
        assertThat(columns.getTableName(2)).isEmpty();
    }

    @Test
    void everyListingCanBeReadWithItsDeclaredTypes() throws Exception {
        for (Method method : DatabaseMetaData.class.getMethods()) {
            if (method.getReturnType() != ResultSet.class) continue;
            Object[] anything = Arrays.stream(method.getParameterTypes())
                    .map(type -> Array.get(Array.newInstance(type, 1), 0))
                    .toArray();
            ResultSet listing = (ResultSet) method.invoke(meta, anything);
            ResultSetMetaData columns = listing.getMetaData();
            while (listing.next()) {
                for (int i = 1; i <= columns.getColumnCount(); i++) {
                    Object value = listing.getObject(i);
                    if (value != null)
                        assertThat(value.getClass().getName())
                                .as("%s, column %d", method, i)
                                .isEqualTo(columns.getColumnClassName(i));
                }
            }
        }
    }
}
