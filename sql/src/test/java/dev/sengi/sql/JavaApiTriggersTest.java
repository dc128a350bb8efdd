package dev.sengi.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.Table;
import dev.sengi.Transaction;
import dev.sengi.error.ConstraintViolationException;
import dev.sengi.error.SengiException;
import dev.sengi.error.UniqueViolationException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Java API's writes fire what SQL has defined. */
class JavaApiTriggersTest {
    record Team(int id, String name, String code) {}

    record Player(int id, int team) {}

    private Database db;
    private Connection sql;
    private Table<Team> teams;
    private Table<Player> players;

    @BeforeEach
    void define(@TempDir Path directory) throws SQLException {
        db = Sengi.open(directory);
        sql = DriverManager.getConnection("jdbc:sengi:" + directory);
        sql.createStatement().execute("""
                create table said (seq serial, words text);
                create function code() returns text language sql as $$ insert into said (words) values ('code') returning 'c' || seq $$;
                create function fair(name text) returns boolean language sql as $$ select name <> 'FOUL' $$;
                create table team (id int primary key, name text unique check (fair(name)), code text not null default code());
                create table player (id int primary key, team int references team on delete cascade);
                create function shout() returns trigger language plpgsql as $$
                    begin new.name := upper(new.name); if new.name = 'SKIP' then return null; end if; return new; end $$;
                create function say() returns trigger language plpgsql as $$
                    begin
                        insert into said (words) values (tg_name);
                        if to_jsonb(old) ->> 'id' = '13' then raise 'unlucky'; end if;
                        return null;
                    end $$;
                create trigger shout before insert or update on team for each row execute function shout()""");
        teams = db.table("team", Team.class);
        players = db.table("player", Player.class);
    }

    @AfterEach
    void verifyAndClose() throws SQLException {
        sql.close();
        List<Object> findings = new ArrayList<>();
        db.verify(findings::add);
        db.close();
        assertThat(findings).isEmpty();
    }

    @Test
    void triggersDefaultsAndChecksRun() {
        db.run(tx -> {
            assertThat(tx.insert(teams, new Team(1, "ash", null))).isEqualTo(new Team(1, "ASH", "c1"));
            assertThat(tx.find(teams, 1).updateAndGet(old -> new Team(1, "bo", old.code())))
                    .containsExactly(new Team(1, "BO", "c1"));
            assertThat(tx.update(teams, new Team(1, "skip", "c1"))).isFalse();
            assertThatThrownBy(() -> tx.insert(teams, new Team(2, "bo", null)))
                    .isInstanceOf(UniqueViolationException.class);
            assertThatThrownBy(() -> tx.insert(teams, new Team(2, "foul", null)))
                    .isInstanceOf(ConstraintViolationException.class);
        });
        assertThat(said())
                .as("the failed calls took back what their defaults wrote")
                .containsExactly("code");
    }

    @Test
    void aRowThatATriggerLeavesOutIsNotPassedOffAsStored() {
        db.run(tx -> {
            assertThat(tx.insertIfAbsent(teams, new Team(1, "skip", "x"))).isEmpty();
            assertThatThrownBy(() -> tx.insert(teams, new Team(1, "skip", "x")))
                    .isInstanceOf(SengiException.class)
                    .hasMessageContaining("trigger");
            assertThatThrownBy(() -> tx.upsert(teams.primaryKey(), new Team(1, "skip", "x")))
                    .isInstanceOf(SengiException.class)
                    .hasMessageContaining("trigger");
        });
    }

    @Test
    void anUpsertTellsTriggersOfTheColumnsThatChange() throws SQLException {
        sql.createStatement().execute("""
                create trigger added after insert on team for each row execute function say();
                create trigger renamed after update of name on team for each row execute function say();
                create trigger recoded after update of code on team for each row execute function say();
                create trigger deleting after delete on team execute function say()""");
        db.run(tx -> {
            tx.upsert(teams.primaryKey(), new Team(1, "ash", "x"));
            assertThat(tx.upsert(teams.primaryKey(), new Team(1, "bo", "x"))).isEqualTo(new Team(1, "BO", "x"));
            tx.delete(teams, 2);
        });
        assertThat(said()).containsExactly("added", "renamed", "deleting");
    }

    @Test
    void aFailedCallTakesBackWhatTheTriggersOfItsCascadeWrote() throws SQLException {
        sql.createStatement().execute("""
                drop function shout, code, fair cascade;
                create trigger gone after delete on player for each row execute function say();
                insert into team values (1, 'a', 'a'), (2, 'b', 'b');
                insert into player values (12, 1), (13, 1), (20, 2)""");
        db.run(tx -> {
            assertThatThrownBy(() -> tx.delete(teams, 1)).hasMessageStartingWith("unlucky");
            tx.delete(teams, 2);
            assertThat(tx.scan(players).count()).isEqualTo(2);
        });
        assertThat(said()).containsExactly("gone");
    }

    @Test
    void aBatchIsOneStatementWhoseFailedCallsLeaveNothingQueued() throws SQLException {
        sql.createStatement().execute("""
                create trigger each after update on team for each row execute function say();
                create trigger once after update on team execute function say();
                insert into team values (1, 'a', 'a'), (2, 'b', 'b')""");
        db.run(tx -> tx.batch(() -> {
            assertThatThrownBy(() -> tx.scan(teams).update(old -> new Team(old.id(), "same", "x")))
                    .isInstanceOf(UniqueViolationException.class);
            tx.update(teams, new Team(1, "c", "a"));
            tx.update(teams, new Team(2, "d", "b"));
        }));
        assertThat(said()).containsExactly("each", "each", "once");
    }

    @Test
    void aTableThatAFunctionReturnsIsNotDropped() throws SQLException {
        sql.createStatement()
                .execute("create function all_players() returns setof player language sql as 'table player'");
        try (Transaction tx = db.begin()) {
            assertThatThrownBy(() -> tx.schema().dropTable("player"))
                    .hasMessageContaining("function \"all_players\" depends on it");
        }
    }

    private List<String> said() {
        return db.transact(tx -> tx.scan(db.table("said")).toList().stream()
                .map(row -> (String) row.get("words"))
                .toList());
    }
}
