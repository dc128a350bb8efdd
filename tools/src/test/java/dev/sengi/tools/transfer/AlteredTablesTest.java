package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** What {@code alter table} and {@code create index} can say of a table is kept by each command that copies one. */
class AlteredTablesTest extends TransferTest {
    private static final String SCRIPT = """
            create table p (a int, b int, primary key (a, b));
            create table t (a int default 0, b int default 0, mail varchar(30), note text,
                folded text generated always as (lower(mail)) stored unique,
                foreign key (a, b) references p match full on delete set default (b) on update set default);
            insert into p values (1, 1);
            insert into t values (1, 1, 'Ash@x', repeat('long ', 2000)), (null, null, 'Elm@x', null);
            alter table t add constraint short check (length(mail) < 3) not valid;
            alter table p add constraint loose foreign key (b, a) references p deferrable;
            alter table p drop constraint loose;
            insert into p values (5, 6);
            alter table p add constraint loose foreign key (b, a) references p deferrable not valid;
            alter table t alter a type bigint;
            create index on t (mail varchar_pattern_ops desc, a);
            create index on t using hash (note);
            alter table t add tags text[] default '{a,b}', add doc jsonb default '{"a": [1]}';
            create index on t using gin (tags, doc jsonb_path_ops);
            create index on t using brin (a, note) where b > 0;
            """;

    private static String dump(Path database) {
        return Cli.run("dump", database).succeeded();
    }

    @Test
    void aDumpLoadsAndDumpsTheSameAgain() {
        sql(db, SCRIPT);
        Path copy = directory.resolve("copy");
        sql(copy, dump(db));
        assertThat(dump(copy))
                .isEqualTo(dump(db))
                .contains(
                        "generated always as (lower(mail)) stored",
                        "match full on delete set default (b)",
                        "deferrable not valid",
                        "using hash",
                        "varchar_pattern_ops desc");
    }

    @Test
    void aSalvageKeepsEverything() {
        sql(db, SCRIPT);
        Path copy = directory.resolve("copy");
        assertThat(Cli.run("salvage", db, copy).succeeded()).contains("nothing was lost");
        assertThat(dump(copy).lines())
                .containsExactlyInAnyOrderElementsOf(dump(db).lines().toList());
        Cli.run("verify", copy).succeeded();
    }

    @Test
    void anImportComputesAGeneratedColumnWhateverTheFileSays() {
        sql(db, "create table t (id int primary key, n int, twice int generated always as (2 * n) stored not null)");
        importText("t", "id,n,twice\n1,1,7\n").succeeded();
        importText("t", "id,n\n2,2\n").succeeded();
        importText("t", "id,n,twice\n2,5,\n", "--on-duplicate", "update").succeeded();
        assertThat(export("t")).isEqualTo("id,n,twice\n1,1,2\n2,5,10\n");
    }

    @Test
    @EnabledIfSystemProperty(named = "sengi.external", matches = "true")
    void aDumpLoadsIntoPostgresUnchanged() throws Exception {
        sql(db, SCRIPT);
        String survey = """
                table t; table p;
                select indexdef from pg_indexes where schemaname = 'public' order by 1;
                select conname, pg_get_constraintdef(oid) from pg_constraint
                    where connamespace = 'public'::regnamespace order by 1;
                select pg_get_expr(adbin, adrelid) from pg_attrdef order by adnum;
                """;
        try (Postgres postgres = new Postgres()) {
            postgres.psql("postgres", "create database original; create database restored;");
            postgres.psql("original", SCRIPT);
            postgres.psql("restored", dump(db));
            assertThat(postgres.psql("restored", survey))
                    .contains("elm@x")
                    .isEqualTo(postgres.psql("original", survey));
        }
    }
}
