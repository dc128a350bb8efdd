package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Arrays, documents and the expressions over them are kept by each command that copies a table. */
class ArraysAndJsonTransferTest extends TransferTest {
    private static final String TABLE = """
            create table t (id int primary key, tags varchar(9)[] default array[]::varchar[], times timestamptz[], raw json,
                doc jsonb default '{"a": []}' check (doc ?| array['a', 'mail'] or doc @? '$[*]' or jsonb_typeof(doc) <> 'object'),
                check (id <> all (array[-1, -2]) and 'x' not like any ('{y%}') and cardinality(tags[2:]) < 9));
            """;
    private static final String SCRIPT = TABLE + """
            alter table t add unique (tags) deferrable;
            create unique index on t ((doc ->> 'mail'), (tags[1]), (doc['a'][0]));
            create index on t (jsonb_extract_path_text(doc, variadic array['a', '0']));
            insert into t values (1, array['a "b"', null, '\\'], array[timestamptz '2020-01-02 03:04+05'], e'{ "k" :\\n1}', '{"mail": "é\\\\"}'),
                (2, default, null, to_json(repeat('long ', 99999)), jsonb_build_object('a', array[1], 'b', repeat('long ', 99999))),
                (3, null, array_fill(timestamptz '2020-01-02', array[9999]), '"text"', 'null'), (4, null, null, 'null', '"text"');
            """;

    private static String dump(Path database) {
        return Cli.run("dump", database).succeeded();
    }

    @Test
    void aDumpAndASalvageKeepEverything() {
        sql(db, SCRIPT);
        Path loaded = directory.resolve("loaded");
        sql(loaded, dump(db));
        assertThat(dump(loaded)).isEqualTo(dump(db)).contains("(doc ->> 'mail')", "character varying(9)[]");
        Path salvaged = directory.resolve("salvaged");
        assertThat(Cli.run("salvage", db, salvaged).succeeded()).contains("nothing was lost");
        assertThat(dump(salvaged).lines())
                .containsExactlyInAnyOrderElementsOf(dump(db).lines().toList());
        Cli.run("verify", salvaged).succeeded();
    }

    @Test
    void anExportIsImportedAgain() {
        sql(db, SCRIPT);
        String exported = export("t");
        sql(db, "truncate t");
        importText("t", exported).succeeded();
        assertThat(export("t")).isEqualTo(exported).contains("\"{\"\"mail\"\": ");
    }

    @Test
    @EnabledIfSystemProperty(named = "sengi.external", matches = "true")
    void aDumpLoadsIntoPostgresUnchanged() throws Exception {
        sql(db, SCRIPT);
        String survey =
                "select id, md5(t::text) from t; select indexdef from pg_indexes where schemaname = 'public' order by 1;";
        try (Postgres postgres = new Postgres()) {
            postgres.psql("postgres", "create database original; create database restored;");
            postgres.psql("original", "set timezone = 'UTC';" + SCRIPT);
            postgres.psql("restored", dump(db));
            assertThat(postgres.psql("restored", survey)).contains("mail").isEqualTo(postgres.psql("original", survey));
        }
    }
}
