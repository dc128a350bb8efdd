package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.Schema.Flag;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.UniqueKey;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaTest extends DatabaseCase {
    private final Table<Item> items = items("a", "b");
    private final Table<Row> rows = db.table("items");

    @Test
    void columnsComeAndGoWithoutARewrite() {
        db.run(tx -> IntStream.range(3, 3000).forEach(id -> tx.insert(items, new Item(id, "n" + id, 0))));
        db.checkpoint();
        long logBytes = db.statistics().logBytes();
        db.run(tx -> {
            tx.schema()
                    .addColumn(
                            "items", Column.of("state", DataType.TEXT).notNull().withDefault(Expression.value("old")));
            tx.schema().setDefault("items", "state", Expression.value("new"));
            tx.schema().dropColumn("items", "count");
            tx.schema().renameColumn("items", "name", "title");
        });
        assertThat(db.statistics().logBytes() - logBytes).isLessThan(30_000);
        crash();
        db.run(tx -> {
            assertThat(tx.get(rows.index("title"), "a")).contains(Row.of("id", 1, "title", "a", "state", "old"));
            assertThat(tx.insert(rows, Row.of("id", 0)).get("state")).isEqualTo("new");
            assertFails("42703", () -> tx.get(items, 1));
        });
    }

    @Test
    void aVolatileDefaultGivesEachRowItsOwnValue() {
        db.run(tx -> {
            tx.schema().addColumn("items", Column.of("token", DataType.UUID).withDefault(Expression.randomUuid()));
            tx.schema().addConstraint("items", UniqueKey.on("token"));
        });
        assertThat(all(rows))
                .extracting(row -> row.get("token"))
                .doesNotContainNull()
                .doesNotHaveDuplicates();
    }

    record Person(long id, String mailAddress, String folded) {}

    @Test
    void aGeneratedColumnFollowsEveryWrite() {
        db.run(tx -> tx.schema()
                .createTable(Table.definitionOf("people", Person.class)
                        .primaryKey("id")
                        .generatedAs("folded", Expression.column("mailAddress").lower())
                        .unique("folded")));
        Table<Person> people = db.table("people", Person.class);
        db.run(tx -> {
            assertThat(tx.insert(people, new Person(1, "Ash@x", "stale")).folded())
                    .isEqualTo("ash@x");
            assertFails("23505", () -> tx.insert(people, new Person(2, "ASH@X", "")));
            assertFails("428C9", () -> tx.insert(db.table("people"), Row.of("id", 2, "folded", "x")));
            assertThat(tx.upsert(people.primaryKey(), new Person(1, "Elm@x", "ash@x"))
                            .folded())
                    .isEqualTo("elm@x");
            tx.update(people, new Person(1, "Oak@" + "X".repeat(900), "elm@x"));
        });
        crash();
        db.run(tx -> assertThat(tx.get(db.table("people", Person.class).index("folded"), "oak@" + "x".repeat(900)))
                .isPresent());
    }

    @Test
    void aFailedChangeLeavesTheTransactionUsable() {
        db.run(tx -> {
            tx.insert(items, new Item(3, null, 0));
            Schema schema = tx.schema();
            assertFails(
                    "23505",
                    () -> schema.createIndex(
                            "items", IndexDefinition.on("count").asUnique()));
            assertFails("23502", () -> schema.setNullable("items", "name", false));
            assertFails(
                    "23514",
                    () -> schema.addConstraint(
                            "items", Check.that(Expression.column("name").isNotNull())));
            assertFails("42P07", () -> schema.createTable(Table.definitionOf("items", Item.class)));
            assertFails(
                    "42703",
                    () -> schema.createTable(
                            Table.definitionOf("other", Item.class).unique("nothing")));
            assertFails("2BP01", () -> schema.dropIndex("items_name_key"));
            assertFails("22023", () -> schema.dropTable("items", Flag.IF_NOT_EXISTS));
            schema.dropTable("other", Flag.IF_EXISTS);
            assertThat(schema.tableNames()).containsExactly("items");
            assertThat(schema.indexStates("items")).containsOnlyKeys("items_pkey", "items_name_key");
        });
        assertThat(all(items)).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void unfinishedChangesLeaveNoTraceAndNoFile(boolean byCrash) throws IOException {
        db.checkpoint();
        List<String> files = disk.list();
        Transaction tx = db.begin();
        tx.schema().createTable(Table.definitionOf("other", Item.class).primaryKey("id"));
        tx.schema().createIndex("items", IndexDefinition.on("count"));
        tx.schema().truncate("items");
        tx.schema().renameTable("items", "things");
        tx.schema().dropTable("things");
        db.checkpoint();
        if (byCrash) crash();
        else tx.rollback();
        assertThat(all(items)).hasSize(2);
        db.checkpoint();
        assertThat(pageFiles(disk.list())).isEqualTo(pageFiles(files));
    }

    @Test
    void droppingATableGivesItsFilesBack() throws IOException {
        List<String> files = pageFiles(disk.list());
        db.createTableIfAbsent(
                Table.definitionOf("parts", Item.class).primaryKey("id").constraint(ForeignKey.to("items", "id")));
        db.run(tx -> {
            assertFails("2BP01", () -> tx.schema().dropTable("items"));
            tx.schema().truncate("items", Flag.CASCADE);
            tx.schema().reindexTable("items");
            tx.schema().dropTable("parts");
        });
        crash();
        assertThat(all(items)).isEmpty();
        assertThat(pageFiles(disk.list())).hasSameSizeAs(files);
    }

    @Test
    void aUniqueIndexBecomesAConstraint() {
        db.run(tx -> {
            Schema schema = tx.schema();
            schema.dropConstraint("items", "items_pkey");
            schema.createIndex("items", IndexDefinition.on("name").asUnique().named("by_name"));
            schema.createIndex("items", IndexDefinition.on("id").asUnique().named("by_id"));
            schema.addPrimaryKeyUsingIndex("items", "by_name", Deferral.NOT_DEFERRABLE);
            schema.addUniqueKeyUsingIndex("items", "by_id", Deferral.INITIALLY_DEFERRED);
            assertThat(tx.get(items, "b")).contains(new Item(2, "b", 0));
            assertThat(schema.describe("items").constraints())
                    .contains(
                            UniqueKey.primaryKey("name").named("by_name"),
                            UniqueKey.on("id").named("by_id").checked(Deferral.INITIALLY_DEFERRED));
        });
    }

    private static List<String> pageFiles(List<String> files) {
        return files.stream().filter(name -> name.endsWith(".pages")).sorted().toList();
    }
}
