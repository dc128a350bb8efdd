package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

class DumpTest extends TransferTest {
    private static final String MANY_ROWS = "create table many (n int primary key, body text);"
            + "insert into many select n, repeat(md5(n::text), case when n = 700 then 20000 else 1 end)"
            + " from generate_series(1, 1200) n;";

    private static final String TICKETS = "create table tickets (id int generated always as identity, a int);"
            + "insert into tickets (a) values (1), (2), (3); delete from tickets where a <> 2;";

    private String dump(Path database) {
        return Cli.run("dump", database).succeeded();
    }

    @Test
    void theScriptIsPinned() throws IOException {
        sql(db, resource("shop.sql"));
        assertThat(dump(db)).isEqualTo(resource("shop-dump.sql"));
    }

    @Test
    void itLoadsIntoSengiAndDumpsTheSameAgain() throws IOException {
        sql(db, resource("shop.sql") + MANY_ROWS + "create table nothing (); insert into nothing default values");
        Path copy = directory.resolve("copy");
        sql(copy, dump(db));
        assertThat(dump(copy)).isEqualTo(dump(db));
        sql(copy, "insert into customers (email) values ('cy@example.com')");
        assertThat(Cli.run("export", copy, "customers").succeeded()).endsWith("12,cy@example.com,false\n");
    }

    @Test
    void identifiersThatLookLikeNumbersLoadAgain() {
        sql(db, "create table t (x xid, o oid); insert into t values ('7', 4000000000)");
        Path copy = directory.resolve("copy");
        sql(copy, dump(db));
        assertThat(Cli.run("export", copy, "t").succeeded()).isEqualTo("x,o\n7,4000000000\n");
    }

    @Test
    void aColumnGeneratedAlwaysStaysSoAndKeepsItsNumbers() {
        sql(db, TICKETS);
        Path copy = directory.resolve("copy");
        sql(copy, dump(db) + "insert into tickets (a) values (4)");
        assertThat(Cli.run("export", copy, "tickets").succeeded()).isEqualTo("id,a\n2,2\n4,4\n");
        assertThatThrownBy(() -> sql(copy, "insert into tickets values (9, 9)"))
                .hasMessageContaining("generated always");
    }

    @Test
    void whatTheScriptCannotKeepIsSaid() {
        sql(
                db,
                "create table t (id int generated always as identity, a int, s serial);"
                        + "alter table t alter column s drop not null; alter table t add constraint recent check (now() is not null); insert into t (a, s) values (1, null), (1, 1)");
        assertThatThrownBy(() -> sql(db, "create unique index concurrently broken on t (a)"))
                .hasMessageContaining("broken");
        Cli.Result result = Cli.run("dump", db);
        assertThat(result.err())
                .doesNotContain("t.id")
                .contains("The index broken is not valid", "The check recent depends on the present time");
        Path copy = directory.resolve("copy");
        sql(copy, result.succeeded());
        assertThat(Cli.run("export", copy, "t").succeeded()).isEqualTo("id,a,s\n1,1,\n2,1,1\n");
    }

    /** One PostgreSQL database is built from the original script and one from the dump; they must not differ. */
    @Test
    @EnabledIfSystemProperty(named = "sengi.external", matches = "true")
    void itLoadsIntoPostgresUnchanged() throws Exception {
        String script = resource("shop.sql") + MANY_ROWS + TICKETS;
        sql(db, script);
        String survey = """
                insert into customers (email) values ('cy@example.com');
                insert into "order" (total) values (1);
                table "order"; table customers; table samples; select md5(string_agg(many::text, '' order by n)) from many;
                insert into tickets (a) values (4); table tickets;
                select attidentity from pg_attribute where attrelid = 'tickets'::regclass and attname = 'id';
                select indexdef from pg_indexes where schemaname = 'public' order by 1;
                select conname, pg_get_constraintdef(oid) from pg_constraint
                    where connamespace = 'public'::regnamespace order by 1;
                select table_name, column_name, data_type, character_maximum_length, numeric_precision, numeric_scale,
                    is_nullable from information_schema.columns where table_schema = 'public' order by 1, ordinal_position;
                """;
        try (Postgres postgres = new Postgres()) {
            postgres.psql("postgres", "create database original; create database restored;");
            postgres.psql("original", script);
            postgres.psql("restored", dump(db));
            assertThat(postgres.psql("restored", survey))
                    .contains("12|cy@example.com|f", "customers_live")
                    .isEqualTo(postgres.psql("original", survey));
        }
    }
}
