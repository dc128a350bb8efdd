package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.TableDefinition;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArraysAndJsonMappingTest extends DatabaseCase {
    enum Flag {
        HOT,
        OLD
    }

    @SuppressWarnings("ArrayRecordComponent") // That is what is tested.
    record Post(int id, List<String> tags, int[] votes, List<Flag> flags) {}

    record Document(String body, String raw) {}

    @Test
    void listsAndArraysAreArrayColumns() {
        Table<Post> posts = db.createTableIfAbsent(
                "posts",
                Post.class,
                table -> table.primaryKey("id").unique("tags").withDefault("flags", Expression.value(List.of("OLD"))));
        db.run(tx -> tx.insert(posts, new Post(1, Arrays.asList("a", null), new int[] {3, 1}, List.of(Flag.HOT))));
        crash();
        Table<Row> rows = db.table("posts");
        db.run(tx -> {
            Post post = tx.get(db.table("posts", Post.class).index("tags"), Arrays.asList("a", null))
                    .orElseThrow();
            assertThat(post.votes()).containsExactly(3, 1);
            assertThat(post.flags()).containsExactly(Flag.HOT);
            assertThat(tx.insert(rows, Row.of("id", 2, "tags", new String[0], "votes", List.of(5L))))
                    .isEqualTo(Row.of("id", 2, "tags", List.of(), "votes", List.of(5), "flags", List.of("OLD")));
        });
        assertFails("23505", () -> db.run(tx -> tx.insert(rows, Row.of("id", 3, "tags", List.of()))));
        assertFails("42804", () -> db.run(tx -> tx.insert(rows, Row.of("id", 3, "votes", List.of("x")))));
    }

    @Test
    void jsonIsAString() {
        Table<Row> rows = db.createTableIfAbsent(TableDefinition.named("documents")
                .column("body", DataType.JSONB)
                .column("raw", DataType.JSON)
                .primaryKey("body"));
        Table<Document> documents = db.createTableIfAbsent("documents", Document.class, table -> table);
        db.run(tx -> {
            assertThat(tx.insert(documents, new Document("{\"b\":1,\"a\":2}", "[ ]")))
                    .isEqualTo(new Document("{\"a\": 2, \"b\": 1}", "[ ]"));
            assertThat(tx.get(rows, "{\"a\":2.0, \"b\":1}"))
                    .contains(Row.of("body", "{\"a\": 2, \"b\": 1}", "raw", "[ ]"));
        });
        assertFails("22P02", () -> db.run(tx -> tx.insert(documents, new Document("{", "1"))));
        assertFails("22P02", () -> db.run(tx -> tx.insert(documents, new Document("1", "{"))));
    }
}
