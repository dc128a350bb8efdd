package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ArraysAndJsonTest extends JdbcFixture {
    private ResultSet select(String sql, Object... parameters) throws SQLException {
        PreparedStatement query = connection.prepareStatement(sql);
        for (int i = 0; i < parameters.length; i++) query.setObject(i + 1, parameters[i]);
        return first(query);
    }

    @Test
    void anArrayComesBackAsItWent() throws SQLException {
        Map<String, Object[]> samples = Map.of(
                "int2",
                new Short[] {1, null},
                "int8",
                new Long[] {},
                "text",
                new String[] {"a \"b\"", "NULL", null, "\\"},
                "bytea",
                new byte[][] {{0, -1}},
                "uuid",
                new UUID[] {new UUID(1, 2)},
                "timestamptz",
                new Timestamp[] {Timestamp.valueOf("2024-01-02 03:04:05.678")},
                "date",
                new java.sql.Date[] {java.sql.Date.valueOf("2024-01-02")},
                "jsonb",
                new String[] {"{\"a\": 1}"});
        PreparedStatement echo = connection.prepareStatement("select ?");
        for (Map.Entry<String, Object[]> sample : samples.entrySet()) {
            echo.setArray(1, connection.createArrayOf(sample.getKey().toUpperCase(Locale.ROOT), sample.getValue()));
            ResultSet row = first(echo);
            Array back = (Array) row.getObject(1);
            assertThat(back.getArray()).isEqualTo(sample.getValue()).hasSameClassAs(sample.getValue());
            assertThat(back.getBaseTypeName()).isEqualTo(sample.getKey());
            assertThat(row.getMetaData().getColumnType(1)).isEqualTo(Types.ARRAY);
            assertThat(row.getMetaData().getColumnTypeName(1)).isEqualTo("_" + sample.getKey());
        }
    }

    @Test
    void javaArraysArePassedAndRead() throws SQLException {
        ResultSet row = select("select ?, ?, null::int[], 1", new int[] {5, 6, 7}, new String[] {"x", null});
        assertThat(row.getObject(1, long[].class)).containsExactly(5, 6, 7);
        assertThat(row.getArray(1).getArray(2, 1)).isEqualTo(new Integer[] {6});
        assertThat(row.getString(2)).isEqualTo("{x,NULL}");
        assertThat(row.getArray(3)).isNull();
        ResultSet elements = row.getArray(2).getResultSet();
        assertThat(elements.next()).isTrue();
        assertThat(elements.getInt(1) + elements.getString(2)).isEqualTo("1x");
        fails("42804", () -> row.getArray(4));
        fails("22023", () -> row.getArray(1).getArray(3, 2));
        fails("0A000", () -> select("select ?", (Object) new int[][] {{1}}));
        fails("22P02", () -> connection.createArrayOf("integer", new String[] {"x"}));
    }

    @Test
    void anIndexServesAnyOfAnArrayParameter() throws SQLException {
        connection
                .createStatement()
                .execute("create table many (id bigint primary key); insert into many select generate_series(1, 2000)");
        Object ids = new int[] {7, 7, 1999, 5000};
        assertThat(select("explain select id from many where id = any (?)", ids).getString(1))
                .contains("Index scan");
        assertThat(select("select array_agg(id order by id) from many where id = any (?)", ids)
                        .getString(1))
                .isEqualTo("{7,1999}");
        PreparedStatement untyped = connection.prepareStatement("select count(*) from many where id = any (?)");
        untyped.setObject(1, "{1,2,0}", Types.OTHER);
        assertThat(first(untyped).getInt(1)).isEqualTo(2);
        untyped.setNull(1, Types.ARRAY);
        assertThat(first(untyped).getInt(1)).isZero();
    }

    @Test
    void jsonIsAString() throws SQLException {
        connection.createStatement().execute("create table docs (b jsonb, j json)");
        PreparedStatement insert = connection.prepareStatement("insert into docs values (?, ?::json)");
        insert.setObject(1, "{\"k\":1}", Types.OTHER);
        insert.setString(2, "[ 1 ]");
        insert.execute();
        ResultSet row = select(
                "select b, j, b -> 'k' from docs where b ?? ? and b ??| ? and b @?? '$.k' and ?||'' = 'x'",
                "k",
                new String[] {"k"},
                "x");
        assertThat(List.of(row.getObject(1), row.getObject(2), row.getInt(3)))
                .containsExactly("{\"k\": 1}", "[ 1 ]", 1);
        insert.setCharacterStream(2, new StringReader("[" + "1,".repeat(200_000)));
        fails("22P02", insert::execute);
        insert.setString(1, "1");
        fails("42804", insert::execute);
    }

    @Test
    void jsonAndArraysMeetTheirLimits() throws SQLException {
        String deepest = "[".repeat(1000) + "]".repeat(1000);
        assertThat(select(
                                "select j::text = ? and j @> j and j = jsonb_strip_nulls(j) from (select distinct ?::jsonb j) d",
                                deepest,
                                deepest)
                        .getBoolean(1))
                .isTrue();
        fails("54001", () -> select("select jsonb_build_array(?::jsonb)", deepest));
        for (String type : List.of("json", "jsonb"))
            fails("54001", () -> select("select repeat('[', 1000000)::" + type));
        fails("54000", () -> select("select array_fill(0, array[2000000000])"));
        for (String refused : List.of(
                "'{{1}}'::int[]",
                "array[array[1]]", "'[0:0]={1}'::int[]", "'$.a ? (@ > 1)'::jsonpath", "'$.size()'::jsonpath")) {
            fails("0A000", () -> select("select " + refused));
        }
    }

    @Test
    void aBlobIsByteaAndAClobIsText() throws Exception {
        connection.createStatement().execute("create table scans (image bytea, words text)");
        Blob image = connection.createBlob();
        image.setBytes(1, new byte[] {1, 2, 3});
        image.setBinaryStream(3).write(new byte[] {-1, -2});
        Clob words = connection.createClob();
        words.setCharacterStream(1).write("é".repeat(300_000));
        PreparedStatement insert = connection.prepareStatement("insert into scans values (?, ?)");
        insert.setBlob(1, image);
        insert.setClob(2, words);
        insert.execute();

        ResultSet row = select("select image, words, null::bytea, 17 from scans");
        assertThat(row.getBlob(1).getBinaryStream()).hasBinaryContent(new byte[] {1, 2, -1, -2});
        assertThat(row.getBlob(1).position(new byte[] {-1}, 1)).isEqualTo(3);
        assertThat(row.getClob(2).getSubString(299_999, 5)).isEqualTo("éé");
        assertThat(row.getBlob(3)).isNull();
        fails("0A000", () -> row.getClob(4));
        fails("22023", () -> image.getBytes(0, 1));
    }
}
