package dev.sengi.jdbc;

import static java.sql.Statement.EXECUTE_FAILED;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLClientInfoException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import java.sql.Statement;
import java.sql.Types;
import org.junit.jupiter.api.Test;

class StatementTest extends JdbcFixture {
    private static final String INSERT = "insert into users (name) values (?)";

    private static PreparedStatement batchOf(PreparedStatement statement, String... names) throws SQLException {
        for (String name : names) {
            statement.setString(1, name);
            statement.addBatch();
        }
        return statement;
    }

    private Statement plainBatch(String... texts) throws SQLException {
        Statement statement = connection.createStatement();
        for (String text : texts) statement.addBatch(text);
        return statement;
    }

    @Test
    void parametersAreValuesAndMustAllBeSet() throws SQLException {
        String hostile = "'); drop table users; -- ? \\";
        PreparedStatement insert = connection.prepareStatement(INSERT + " -- ?");
        fails("22023", insert::execute);
        fails("22023", () -> insert.setString(2, "x"));
        insert.setString(1, hostile);
        assertThat(insert.executeUpdate()).isOne();
        insert.clearParameters();
        fails("22023", insert::addBatch);
        fails("42809", () -> insert.execute("select 1"));
        assertThat(committedNames()).containsExactly(hostile);
    }

    @Test
    void aBatchGivesACountAndAKeyForEachRow() throws SQLException {
        String sql = INSERT + " on conflict do nothing";
        PreparedStatement insert = connection.prepareStatement(sql, new String[] {"id"});
        assertThat(batchOf(insert, "ash", "ash", "birch").executeBatch()).containsExactly(1, 0, 1);
        assertThat(rows(insert.getGeneratedKeys(), "id")).containsExactly("1", "3");
        assertThat(insert.executeBatch()).isEmpty();
        assertThat(insert.getGeneratedKeys().next()).isFalse();
    }

    @Test
    void aFailedBatchKeepsNothingAndSaysSo() throws SQLException {
        PreparedStatement insert = batchOf(connection.prepareStatement(INSERT), "ash", "ash", "birch");
        BatchUpdateException failure = fails(BatchUpdateException.class, "23505", insert::executeBatch);
        assertThat(failure.getUpdateCounts()).containsExactly(EXECUTE_FAILED, EXECUTE_FAILED, EXECUTE_FAILED);
        assertThat(failure.getMessage()).startsWith("Entry 2 ");
        assertThat((Throwable) failure.getNextException()).isInstanceOf(SQLIntegrityConstraintViolationException.class);
        assertThat(batchOf(insert, "cedar").executeLargeBatch()).containsExactly(1);
        assertThat(committedNames()).containsExactly("cedar");
    }

    @Test
    void aPlainBatchIsOneTransactionUnlessItSaysOtherwise() throws SQLException {
        String ash = "insert into users (name) values ('ash')";
        String birch = "insert into users (name) values ('birch')";
        Statement failing = plainBatch(ash, "commit", birch, ash);
        assertThat(fails(BatchUpdateException.class, "23505", failing::executeBatch)
                        .getUpdateCounts())
                .containsExactly(1, 0, EXECUTE_FAILED, EXECUTE_FAILED);
        assertThat(committedNames()).containsExactly("ash");
        assertThat(plainBatch(birch, "update users set name = upper(name)").executeBatch())
                .containsExactly(1, 2);
        plainBatch("begin", ash).executeBatch();
        assertThat(committedNames()).containsExactly("ASH", "BIRCH");
        execute("commit");
        assertThat(committedNames()).contains("ash");
    }

    @Test
    void generatedKeysComeForEveryRowOrFromTheStatementsOwnReturning() throws SQLException {
        Statement statement = connection.createStatement();
        assertThat(statement.executeUpdate(
                        "insert into users (name) values ('ash'), ('birch')", Statement.RETURN_GENERATED_KEYS))
                .isEqualTo(2);
        assertThat(statement.getResultSet()).isNull();
        assertThat(rows(statement.getGeneratedKeys(), "id", "name")).containsExactly("1 ash", "2 birch");
        assertThat(statement.execute(
                        "insert into users (name) values ('cedar') returning id * 10 as n",
                        Statement.RETURN_GENERATED_KEYS))
                .isFalse();
        assertThat(rows(statement.getGeneratedKeys(), "n")).containsExactly("30");
        assertThat(rows(statement.executeQuery("delete from users where id = 1 returning name"), "name"))
                .containsExactly("ash");
    }

    @Test
    void eachStatementOfATextHasItsResult() throws SQLException {
        Statement statement = connection.createStatement();
        assertThat(statement.execute(
                        "insert into users (name) values ('ash'); select name from users; delete from users"))
                .isFalse();
        assertThat(statement.getUpdateCount()).isOne();
        assertThat(statement.getMoreResults()).isTrue();
        assertThat(statement.getUpdateCount()).isEqualTo(-1);
        ResultSet names = statement.getResultSet();
        assertThat(rows(names, "name")).containsExactly("ash");
        assertThat(statement.getMoreResults()).isFalse();
        assertThat(names.isClosed()).isTrue();
        assertThat(statement.getUpdateCount()).isOne();
        assertThat(statement.getMoreResults()).isFalse();
        assertThat(statement.getUpdateCount()).isEqualTo(-1);
    }

    @Test
    void theWrongKindOfCallIsAnError() throws SQLException {
        Statement statement = connection.createStatement();
        fails("02000", () -> statement.executeQuery("delete from users"));
        fails("0100E", () -> statement.executeUpdate("select 1"));
        fails(SQLSyntaxErrorException.class, "42601", () -> statement.execute("selec"));
        fails(SQLDataException.class, "22012", () -> statement.execute("select 1 / 0"));
        fails("42601", () -> connection.prepareCall("{fn f()}"));
        fails("0A000", () -> connection.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY));
        statement.close();
        fails("55000", () -> statement.execute("select 1"));
    }

    @Test
    void aLongResultOutlivesOtherStatementsOnTheSamePlan() throws SQLException {
        execute("insert into users (name) select 'n' || i from generate_series(1, 3000) i");
        String sql = "select id from users where id > ? order by id";
        PreparedStatement outer = connection.prepareStatement(sql);
        PreparedStatement inner = connection.prepareStatement(sql);
        outer.setInt(1, 0);
        inner.setInt(1, 2999);
        ResultSet all = outer.executeQuery();
        assertThat(all.next()).isTrue();
        assertThat(rows(inner.executeQuery(), "id")).containsExactly("3000");
        execute("delete from users");
        assertThat(rows(all, "id")).hasSize(2999).endsWith("3000");
    }

    @Test
    void aResultThatFailsPartWayNeverSeemsToHaveEnded() throws SQLException {
        ResultSet result =
                connection.createStatement().executeQuery("select 1 / (5000 - i) as n from generate_series(1, 6000) i");
        fails("22012", () -> rows(result, "n"));
        fails("22012", result::next);
    }

    @Test
    void aPreparedStatementFollowsASchemaChange() throws SQLException {
        PreparedStatement query = connection.prepareStatement("select * from users");
        assertThat(query.getMetaData().getColumnCount()).isEqualTo(2);
        execute("insert into users (name) values ('ash'); alter table users add column age int default 3");
        assertThat(rows(query.executeQuery(), "AGE")).containsExactly("3");
        assertThat(connection.prepareStatement(INSERT).getMetaData()).isNull();
    }

    @Test
    void anInsertMayOverrideEitherValueOfAnIdentity() throws SQLException {
        Answers.to(
                "create table o (id int generated always as identity primary key,"
                        + " d int generated by default as identity, s serial)",
                connection);
        String shown = " returning id * 10000 + d * 100 + s";
        assertThat(Answers.to("insert into o overriding system value values (10, 10, 10)" + shown, connection))
                .isEqualTo(Answers.to("select 101010", connection));
        assertThat(Answers.to("insert into o overriding user value select 20, 20, 20" + shown, connection))
                .isEqualTo(Answers.to("select 10120", connection));
        String system = "insert into o (id) overriding system value ";
        fails("23502", () -> Answers.to(system + "values (null)", connection));
        fails("428C9", () -> Answers.to(system + "values (10) on conflict (id) do update set id = 11", connection));
        fails("428C9", () -> Answers.to("insert into o (id) values (30)", connection));
        fails("42601", () -> Answers.to("insert into o overriding system value default values", connection));
    }

    @Test
    void aResultSetKnowsWhereItIs() throws SQLException {
        Statement statement = connection.createStatement();
        statement.setMaxRows(2);
        statement.setFetchSize(1);
        statement.closeOnCompletion();
        ResultSet result = statement.executeQuery("select i from generate_series(1, 5000) i");
        assertThat(result.isBeforeFirst()).isTrue();
        fails("24000", () -> result.getInt(1));
        assertThat(result.next() && result.isFirst() && !result.isLast()).isTrue();
        fails("22023", () -> result.getInt(0));
        fails("42703", () -> result.getInt("j"));
        fails("0A000", result::previous);
        fails("0A000", () -> result.updateInt(1, 1));
        assertThat(result.next() && result.isLast()).isTrue();
        assertThat(result.getRow()).isEqualTo(2);
        assertThat(!result.next() && result.isAfterLast()).isTrue();
        result.close();
        assertThat(statement.isClosed()).isTrue();
    }

    @Test
    void aFetchDirectionIsOnlyAHint() throws SQLException {
        Statement statement = connection.createStatement();
        statement.setFetchDirection(ResultSet.FETCH_REVERSE);
        assertThat(statement.getFetchDirection()).isEqualTo(ResultSet.FETCH_REVERSE);
        assertThat(rows(statement.executeQuery("select generate_series(1, 2) n"), "n"))
                .containsExactly("1", "2");
        fails("22023", () -> statement.setFetchDirection(0));
    }

    @Test
    void whatIsClosedAnswersNothing() throws SQLException {
        ResultSet result = connection.createStatement().executeQuery("select 1");
        result.close();
        fails("55000", result::getType);
        fails("55000", result::getConcurrency);
        connection.close();
        fails(SQLClientInfoException.class, "08003", () -> connection.setClientInfo("ApplicationName", "shop"));
    }

    @Test
    void setObjectConvertsAsJdbcAsks() throws SQLException {
        PreparedStatement select = connection.prepareStatement("select ? a, ? b, ? c, ? d, ? e");
        select.setObject(1, true, Types.INTEGER);
        select.setObject(2, 0, Types.BOOLEAN);
        select.setObject(3, new StringReader("timber"), Types.VARCHAR, 3);
        select.setObject(4, new ByteArrayInputStream(new byte[] {7}));
        select.setObject(5, new BigDecimal("1.25"), Types.OTHER, 0);
        assertThat(rows(select.executeQuery(), "a", "b", "c", "d", "e")).containsExactly("1 f tim \\x07 1.25");
        ResultSet result = select.executeQuery();
        result.next();
        assertThat(result.getObject(4, InputStream.class)).hasBinaryContent(new byte[] {7});
        fails("22023", () -> result.getObject(1, (Class<?>) null));
    }
}
