package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableDefinition;
import dev.sengi.tools.cli.Cli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Schemas, sequences, views and comments are kept by each command that copies a database, and shown by the others. */
class ObjectsTest extends TransferTest {
    private static final String SCRIPT = """
            create schema "Shop";
            create sequence "Shop".ticket as integer increment -2 cycle;
            create table "Shop".item (gone int, id serial primary key, name text check (name <> ''),
                k smallint generated always as identity (start 10 increment 10), t int default nextval('"Shop".ticket'));
            create table item (id int references "Shop".item, n bigserial);
            insert into "Shop".item (name) values ('a'), ('b');
            insert into item values (1);
            create view top as select 1 as id;
            create view named as select * from item join (select id, name from "Shop".item) i using (id);
            create or replace view top as select id from named;
            create view next_ticket as select nextval('"Shop".ticket');
            alter table "Shop".item drop gone;
            alter table "Shop".item rename name to title;
            alter table item rename to line;
            alter table line add column name text;
            comment on schema "Shop" is 'it''s ours';
            comment on table line is 'lines';
            comment on column "Shop".item.title is 'shown';
            comment on column named.name is 'as it was';
            comment on index "Shop".item_pkey is 'index';
            comment on constraint item_pkey on "Shop".item is 'key';
            comment on constraint item_name_check on "Shop".item is 'check';
            comment on constraint item_id_fkey on line is 'reference';
            comment on sequence "Shop".ticket is 'down';
            create temp table scratch (n serial);
            """;
    private static final String SURVEY = """
            select * from named; select * from top; select * from next_ticket;
            insert into "Shop".item (title) values ('c') returning *;
            insert into line (id) values (3) returning *;
            select pg_get_serial_sequence('line', 'n'), pg_get_serial_sequence('"Shop".item', 'k');
            """;

    private static String dump(Path database) {
        return Cli.run("dump", database).succeeded();
    }

    private static String shell(Path database, String script) {
        return Cli.runWithInput(script, "sql", database).succeeded();
    }

    @Test
    void aDumpLoadsAndGoesOnAsTheOriginalDoes() {
        sql(db, SCRIPT);
        Path copy = directory.resolve("copy");
        sql(copy, dump(db));
        assertThat(dump(db))
                .doesNotContain("scratch")
                .contains("is 'as it was'", "is 'key'", "is 'index'", "is 'check'");
        assertThat(dump(copy).lines().filter(line -> !line.startsWith("create view")))
                .containsExactlyInAnyOrderElementsOf(dump(db).lines()
                        .filter(line -> !line.startsWith("create view"))
                        .toList());
        assertThat(shell(copy, SURVEY)).isEqualTo(shell(db, SURVEY));
    }

    @Test
    void aSalvageKeepsEverything() {
        sql(db, SCRIPT);
        Path copy = directory.resolve("copy");
        assertThat(Cli.run("salvage", db, copy).succeeded()).contains("nothing was lost");
        Cli.run("verify", copy).succeeded();
        assertThat(dump(copy).lines())
                .containsExactlyInAnyOrderElementsOf(dump(db).lines().toList());
        assertThat(shell(copy, SURVEY)).isEqualTo(shell(db, SURVEY));
    }

    @Test
    void theOtherCommandsReachThem() {
        sql(db, SCRIPT);
        assertThat(Cli.run("info", db).succeeded())
                .contains("Shop.item_pkey", "Shop.ticket", "last value -3", "next_ticket");
        assertThat(export("\"Shop\".item")).startsWith("id,title,k,t\n1,a,10,-1\n");
        importText("\"Shop\".item", "title\nc\n").succeeded();
        assertThat(shell(db, "\\dv\n\\ds\n\\dn\n\\d named\n\\d \"Shop\".ticket\n"))
                .contains("next_ticket", "item_n_seq", "it's ours", "as it was", "increment by -2");
    }

    @Test
    void theJavaApiReachesOtherSchemasAndHeedsViews() {
        sql(db, SCRIPT);
        String item = SchemaNames.qualify("Shop", "item");
        try (Database database = Sengi.open(db)) {
            assertThat(database.<List<String>>transact(tx -> tx.schema().tableNames()))
                    .containsExactly(item, "line");
            assertThat(database.<String>transact(
                            tx -> tx.schema().describe(item).name()))
                    .isEqualTo(item);
            assertThatThrownBy(() -> database.run(tx -> tx.schema().dropColumn(item, "title")))
                    .hasMessageContaining("view \"named\" depends on it");
            assertThatThrownBy(() -> database.run(tx -> tx.schema().dropSchema("Shop")))
                    .hasMessageContaining("depends on it");
            database.run(tx -> tx.schema().renameTable(item, "article"));
            TableDefinition shelf = TableDefinition.named(SchemaNames.qualify("Shop", "shelf"))
                    .column("id", DataType.INTEGER)
                    .identity("id");
            database.createTableIfAbsent(shelf);
            database.createTableIfAbsent(
                    shelf.column("note", DataType.TEXT).primaryKey("id").index("note"));
        }
        assertThat(shell(db, "insert into \"Shop\".shelf (note) values ('top') returning *"))
                .contains("top");
        assertThat(shell(db, "select name from named")).contains("a");
    }

    @Test
    @EnabledIfSystemProperty(named = "sengi.external", matches = "true")
    void aDumpLoadsIntoPostgresUnchanged() throws Exception {
        sql(db, SCRIPT);
        String survey = SURVEY + "select description from pg_description where objoid > 16383 order by 1;";
        try (Postgres postgres = new Postgres()) {
            postgres.psql("postgres", "create database original; create database restored;");
            postgres.psql("original", SCRIPT);
            postgres.psql("restored", dump(db));
            assertThat(postgres.psql("restored", survey))
                    .contains("as it was")
                    .isEqualTo(postgres.psql("original", survey));
        }
    }
}
