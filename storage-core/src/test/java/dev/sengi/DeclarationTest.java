package dev.sengi;

import static dev.sengi.schema.Expression.column;
import static dev.sengi.schema.Expression.value;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.schema.WaitPolicy;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** What {@code createTableIfAbsent} does with a table that is already there. */
class DeclarationTest extends DatabaseCase {
    record User(long id, String loginName) {}

    record Member(long id, String loginName, Integer teamId) {}

    record Renamed(long id, String handle) {}

    record Counted(long id, String loginName, int visits) {}

    private static final TableDefinition FULL = Table.definitionOf("users", Member.class)
            .primaryKey("id")
            .unique("loginName")
            .notNull("loginName")
            .withDefault("teamId", value(1))
            .index(IndexDefinition.on("teamId").named("by_team"))
            .constraint(Check.that(column("teamId").gt(0)))
            .constraint(ForeignKey.to("users", "teamId"));

    private Table<User> users(UnaryOperator<TableDefinition> refine) {
        return db.createTableIfAbsent("users", User.class, table -> refine.apply(table.primaryKey("id")));
    }

    private TableDefinition described() {
        return db.transact(tx -> tx.schema().describe("users"));
    }

    private void alter(Consumer<Schema> change) {
        db.run(tx -> change.accept(tx.schema()));
    }

    private void reopenReadOnly() {
        db.close();
        db = Sengi.open(disk, options().readOnly());
    }

    @Test
    void allThatIsDeclaredAndMissingIsAddedOnceByRacingThreads() {
        db.createTableIfAbsent(FULL);
        TableDefinition fresh = described();
        alter(schema -> schema.dropTable("users"));
        Table<User> users = db.createTableIfAbsent("users", User.class, table -> table);
        db.run(tx -> tx.insert(users, new User(1, "ada")));
        race(4, thread -> db.createTableIfAbsent(FULL));
        crash();
        assertThat(described()).isEqualTo(fresh);
        assertThat(all(db.table("users", Member.class))).containsExactly(new Member(1, "ada", 1));
    }

    @Test
    void rowsThatBreakADeclaredRuleLeaveTheTableAsItWas() {
        Table<User> users = users(table -> table);
        db.run(tx -> List.of(1, 2).forEach(id -> tx.insert(users, new User(id, "ada"))));
        TableDefinition before = described();
        assertThat(assertFails("23505", () -> db.createTableIfAbsent(FULL)))
                .hasMessageContaining("unique key (login_name)");
        assertThat(assertFails("23502", () -> db.createTableIfAbsent("users", Counted.class, table -> table)))
                .hasMessageContaining("visits");
        assertThat(described()).isEqualTo(before);
    }

    @Test
    void whatTheTableHasInAnotherFormIsNamed() {
        users(table -> table.unique("login_name"));
        assertThat(assertFails("42P16", () -> users(table -> table.identity("id"))))
                .hasMessageContaining("identity");
        assertThat(assertFails(
                        "42P16",
                        () -> db.createTableIfAbsent("users", User.class, table -> table.primaryKey("login_name"))))
                .hasMessageContaining("primary key is (id)");
        assertThat(assertFails("42804", () -> users(table -> table.column("loginName", DataType.varchar(5)))))
                .hasMessageContaining("varying(5)");
        assertFails(
                "42P16",
                () -> users(
                        table -> table.constraint(UniqueKey.on("login_name").checked(Deferral.INITIALLY_DEFERRED))));
        assertThat(assertFails("42703", () -> db.createTableIfAbsent("users", Renamed.class, table -> table)))
                .hasMessageContaining("login_name");
    }

    @Test
    void anUnchangedDeclarationLeavesEveryAlterationAlone() {
        db.createTableIfAbsent(FULL);
        List<Consumer<Schema>> changes = List.of(
                schema -> schema.addColumn(
                        "users", Column.of("serial", DataType.BIGINT).generated(Column.Identity.ALWAYS, 1)),
                schema -> schema.reindexTable("users"),
                schema -> schema.truncate("users", Schema.Flag.RESTART_IDENTITY),
                schema -> schema.setDefault("users", "teamId", value(2)),
                schema -> schema.setNullable("users", "loginName", true),
                schema -> schema.dropIndex("by_team"),
                schema -> schema.dropConstraint("users", "users_login_name_key"),
                schema -> schema.dropConstraint("users", "users_pkey", Schema.Flag.CASCADE),
                schema -> schema.addConstraint("users", UniqueKey.primaryKey("serial")),
                schema -> schema.renameColumn("users", "login_name", "handle"),
                schema -> schema.dropColumn("users", "team_id"));
        for (Consumer<Schema> change : changes) {
            alter(change);
            TableDefinition altered = described();
            db.createTableIfAbsent(FULL);
            assertThat(described()).isEqualTo(altered);
        }
        db.vacuumFull("users");
        crash();
        TableDefinition altered = described();
        db.createTableIfAbsent(FULL);
        reopenReadOnly();
        db.createTableIfAbsent(FULL);
        assertThat(described()).isEqualTo(altered);
    }

    @Test
    void aTableThatMetNoDeclarationKeepsWhatItHasInAnotherForm() {
        alter(schema -> {
            schema.createTable(FULL);
            schema.setDefault("users", "team_id", value(2));
            schema.renameColumn("users", "login_name", "handle");
        });
        TableDefinition altered = described();
        try (Transaction writer = db.begin()) {
            writer.lock(db.table("users"), TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
            await(start(() -> db.createTableIfAbsent(FULL)));
        }
        assertThat(described()).isEqualTo(altered);
        alter(schema -> schema.dropIndex("by_team"));
        db.createTableIfAbsent(FULL);
        assertThat(described().indexes()).isEmpty();
    }

    @Test
    void aKeyThatIsDeclaredAgainComesBack() {
        users(table -> table.unique("login_name"));
        alter(schema -> schema.dropConstraint("users", "users_login_name_key"));
        users(table -> table);
        users(table -> table.unique("login_name"));
        assertThat(described().constraints()).hasSize(2);
    }

    @Test
    void anIndexThatAFailedBuildLeftIsRebuilt() {
        Table<User> users = users(table -> table);
        db.run(tx -> List.of(1, 2).forEach(id -> tx.insert(users, new User(id, "ada"))));
        assertFails(
                "23505",
                () -> db.createIndexConcurrently(
                        "users", IndexDefinition.on("loginName").asUnique()));
        db.run(tx -> tx.delete(users, 2));
        users(table -> table.unique("loginName"));
        Map<String, IndexState> states = db.transact(tx -> tx.schema().indexStates("users"));
        assertThat(states.values()).containsExactly(IndexState.VALID, IndexState.VALID);
    }

    @Test
    void aReadOnlyDatabaseNamesWhatAChangedDeclarationWouldAdd() {
        users(table -> table);
        reopenReadOnly();
        assertThat(assertFails("25006", () -> users(table -> table.unique("loginName"))))
                .hasMessageContaining("login_name");
    }

    @Test
    void aComponentsNameServesForItsColumn() {
        Table<User> users = users(table -> table.column("loginName", DataType.varchar(9))
                .index(IndexDefinition.on(IndexKey.of(column("loginName").lower()))));
        assertThat(described().columns()).extracting(Column::name).containsExactly("id", "login_name");
        db.addUniqueKey("users", UniqueKey.on("loginName"));
        db.createTableIfAbsent(
                "notes",
                User.class,
                table -> table.constraint(ForeignKey.to("users", "loginName").referencing("loginName")));
        db.run(tx -> {
            tx.insert(users, new User(1, "ada"));
            assertThat(tx.get(users.index("loginName"), "ada")).isPresent();
            assertThat(assertFails("42703", () -> tx.schema().dropColumn("users", "loginName")))
                    .hasMessageContaining("login_name");
            assertThat(assertFails("42703", () -> tx.insert(db.table("users"), Row.of("loginName", "x"))))
                    .hasMessageContaining("login_name");
        });
    }
}
