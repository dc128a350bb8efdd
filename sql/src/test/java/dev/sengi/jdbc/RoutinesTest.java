package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.error.UniqueViolationException;
import java.sql.CallableStatement;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** Stored functions as a program meets them through the driver. */
class RoutinesTest extends JdbcFixture {
    @Test
    void aFunctionIsCalledByTheEscapeThatReturnsAValue() throws SQLException {
        execute("create function twice(n int) returns bigint language sql as 'select 2::bigint * n'");
        CallableStatement call = connection.prepareCall("{? = call twice(?)}");
        call.registerOutParameter(1, Types.BIGINT);
        fails("02000", () -> call.getLong(1));
        call.setInt(2, 21);
        assertThat(call.execute()).isFalse();
        assertThat(call.getLong(1)).isEqualTo(42);
        call.setNull(2, Types.INTEGER);
        call.executeUpdate();
        assertThat(call.getObject(1, Long.class)).isNull();
        assertThat(call.wasNull()).isTrue();
        fails("22023", () -> call.getInt(2));

        CallableStatement builtIn = connection.prepareCall("{ ?= CALL upper(?) }");
        builtIn.registerOutParameter(1, Types.VARCHAR);
        builtIn.setString(2, "ash");
        builtIn.execute();
        assertThat(builtIn.getString(1)).isEqualTo("ASH");
    }

    @Test
    void outputsComeBackByTheirPositions() throws SQLException {
        String rest =
                "(n int, out tens int, inout note text) language plpgsql as $$ begin tens := n / 10; note := note || '!'; end $$";
        execute("create function f" + rest + "; create procedure p" + rest);
        for (String sql : List.of("{call f(?, ?, ?)}", "{call p(?, ?, ?)}", "call p(?, ?, ?)")) {
            CallableStatement call = connection.prepareCall(sql);
            call.setInt(1, 42);
            call.registerOutParameter(2, Types.INTEGER);
            call.setString(3, "so");
            call.registerOutParameter(3, Types.VARCHAR);
            call.execute();
            assertThat(call.getInt(2) + call.getString(3)).as(sql).isEqualTo("4so!");
        }
        assertThat(connection
                        .prepareStatement("call p(1, null, '')")
                        .getMetaData()
                        .getColumnName(2))
                .isEqualTo("note");
    }

    @Test
    void aSetIsReadAsAResultAndCallsAreBatched() throws SQLException {
        execute("""
                create procedure enrol(who text) language sql as 'insert into users (name) values (who)';
                create function everyone() returns setof users language sql as 'select * from users order by id'""");
        CallableStatement enrol = connection.prepareCall("{call enrol(?)}");
        for (String name : List.of("ash", "bo")) {
            enrol.setString(1, name);
            enrol.addBatch();
        }
        enrol.executeBatch();
        assertThat(rows(connection.prepareCall("{call everyone}").executeQuery(), "name"))
                .containsExactly("ash", "bo");
    }

    @Test
    void whatIsRaisedBelowAnErrorIsAWarning() throws SQLException {
        Statement statement = connection.createStatement();
        statement.execute("do $$ begin raise debug 'unheard'; raise notice '% rows', 3; raise warning 'mind'; end $$");
        assertThat(statement.getWarnings().getMessage()).isEqualTo("3 rows");
        assertThat(statement.getWarnings().getNextWarning().getSQLState()).isEqualTo("01000");
        statement.execute("set client_min_messages = error; do $$ begin raise notice 'no'; raise info 'yes'; end $$");
        assertThat(statement.getWarnings().getMessage()).isEqualTo("yes");
    }

    @Test
    void anErrorNamesEachFunctionAndItsLine() throws SQLException {
        execute("""
                create function enrol(who text) returns void language plpgsql as $$
                begin
                    insert into users (name) values (who);
                    insert into users (name) values (who);
                end $$""");
        SQLException failure =
                fails("23505", () -> connection.createStatement().execute("do $$ begin\nperform enrol('ash'); end $$"));
        assertThat(failure.getMessage()).endsWith("""
                  Where: PL/pgSQL function enrol(text) line 4 at SQL statement
                PL/pgSQL function inline_code_block line 2 at PERFORM""");
        assertThat(failure.getCause()).isInstanceOf(UniqueViolationException.class);
        assertThat(fails("42601", () -> connection.createStatement().execute("do $$ begin\n\nif true; end $$"))
                        .getMessage())
                .contains("near line 3");
    }

    @Test
    void aLoopWithoutEndIsCancelledWhateverItCatches() throws Exception {
        Statement statement = connection.createStatement();
        FutureTask<Boolean> loop = new FutureTask<>(
                () -> statement.execute(
                        "do $$ begin loop begin loop end loop; exception when others or query_canceled then null; end; end loop; end $$"));
        new Thread(loop).start();
        while (!loop.isDone()) statement.cancel();
        assertThat(assertThrows(ExecutionException.class, loop::get).getCause())
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo("57014"));
    }

    @Test
    void aRecursionThatWritesEndsBeforeASmallStackDoes() throws Exception {
        execute("""
                create function again() returns trigger language plpgsql as $$ begin insert into users (name) values (new.id); return new; end $$;
                create trigger again after insert on users for each row execute function again()""");
        for (int kilobytes : new int[] {256, 400, 1024}) {
            FutureTask<SQLException> insert = new FutureTask<>(() -> fails(
                    "54001", () -> connection.createStatement().execute("insert into users (name) values ('ash')")));
            new Thread(null, insert, "small stack", kilobytes * 1024L).start();
            assertThat(insert.get().getMessage()).contains("nested calls");
        }
        assertThat(value("select count(*) from users")).isEqualTo("0");
    }

    @Test
    void aQueryWhoseFunctionWritesHasCommittedBeforeItsRowsAreRead() throws SQLException {
        execute(
                "create function enrol(n int) returns int language sql as 'insert into users (name) values (n) returning id'");
        first(connection.prepareStatement("select enrol(n) from generate_series(1, 1500) n"));
        assertThat(committedNames()).hasSize(1500);
    }

    @Test
    void aBatchFiresTriggersRowByRow() throws SQLException {
        execute("""
                create function number() returns trigger language plpgsql as $$
                begin new.name := nullif(new.name, 'skip') || (select count(*) from users); if new.name is null then return null; end if; return new; end $$;
                create trigger number before insert on users for each row execute function number()""");
        PreparedStatement insert = connection.prepareStatement("insert into users (name) values (?)");
        for (String name : List.of("a", "skip", "a")) {
            insert.setString(1, name);
            insert.addBatch();
        }
        assertThat(insert.executeBatch()).containsExactly(1, 0, 1);
        assertThat(committedNames()).containsExactly("a0", "a1");
    }

    @Test
    void anIndexAndAGeneratedColumnTakeNoStoredFunction() throws SQLException {
        execute("create function same(t text) returns text language sql immutable as 'select t'");
        for (String sql : List.of(
                "create index on users (same(name))",
                "create index on users (id) where same(name) = ''",
                "alter table users add copy text generated always as (same(name)) stored"))
            assertThat(fails("0A000", () -> connection.createStatement().execute(sql))
                            .getMessage())
                    .contains("built-in functions only");
    }

    @Test
    void theMetaDataListsFunctionsAndProceduresApart() throws SQLException {
        execute("""
                create function f(a int, text) returns table (n bigint) language sql as 'select 1';
                create function g() returns date language sql as 'select current_date';
                create procedure p(inout a int default 1) language sql as 'select a';
                comment on procedure p is 'Does little'""");
        DatabaseMetaData meta = connection.getMetaData();
        assertThat(rows(meta.getFunctions(null, "public", "%"), "FUNCTION_NAME", "FUNCTION_TYPE"))
                .containsExactly("f 2", "g 1");
        assertThat(rows(meta.getProcedures(null, null, null), "PROCEDURE_NAME", "REMARKS"))
                .containsExactly("p Does little");
        assertThat(rows(
                        meta.getFunctionColumns(null, null, null, null),
                        "COLUMN_NAME",
                        "COLUMN_TYPE",
                        "TYPE_NAME",
                        "ORDINAL_POSITION"))
                .containsExactly("a 1 int4 1", "$2 1 text 2", "n 5 int8 1", "returnValue 4 date 0");
        assertThat(rows(meta.getProcedureColumns(null, null, "p", "a"), "COLUMN_TYPE", "COLUMN_DEF"))
                .containsExactly("2 1");
    }
}
