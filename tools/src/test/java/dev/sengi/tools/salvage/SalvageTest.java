package dev.sengi.tools.salvage;

import static dev.sengi.tools.inspect.Specimen.offsetOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import dev.sengi.tools.inspect.Specimen;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SalvageTest {
    @TempDir
    Path directory;

    private Specimen build(String script) {
        return Specimen.of(directory.resolve("old"), script);
    }

    private String salvage(Specimen source, int status) {
        Cli.Result result = Cli.run("salvage", source.directory(), directory.resolve("new"));
        assertThat(result.err()).isEmpty();
        assertThat(result.status()).as(result.out()).isEqualTo(status);
        Cli.run("verify", directory.resolve("new")).succeeded();
        return result.out();
    }

    private List<String> query(String sql) {
        return Cli.run("sql", directory.resolve("new"), "--format", "csv", "-c", sql)
                .succeeded()
                .lines()
                .skip(1)
                .toList();
    }

    @Test
    void aWholeDatabaseGivesTheSameDump() {
        Specimen source = build(Specimen.PETS + """
                create table odd (id serial, gone text, a integer, b text default 'x', unique (a) deferrable initially deferred);
                insert into odd (gone, a) values (repeat('z', 9000), 1), ('y', 2), ('x', 3);
                delete from odd where id = 3;
                alter table odd drop column gone;
                alter table odd add column later date default '2020-02-02';
                create unique index on odd (lower(b) desc) include (later) where a > 1;
                create index on odd (later);
                """);
        assertThat(salvage(source, 0)).contains("nothing was lost");
        assertThat(Cli.run("dump", directory.resolve("new"))
                        .succeeded()
                        .replace(",\n", "\n")
                        .lines())
                .containsExactlyInAnyOrderElementsOf(Cli.run("dump", source.directory())
                        .succeeded()
                        .replace(",\n", "\n")
                        .lines()
                        .toList());
        assertThat(query("insert into odd (a) values (0) returning id")).contains("4");
        assertThat(query("insert into pets (name) values ('New') returning id")).contains("6");
    }

    @Test
    void enumsGoAlongWithAllThatNamesThem() {
        Specimen source = build("""
                create table first (n serial primary key);
                create schema s;
                create type s.mood as enum ('low', 'high');
                alter type s.mood add value 'fair' before 'high';
                create type unused as enum ('x');
                create table day (
                    mood s.mood primary key default 'low'::s.mood check (mood <> 'high'::s.mood), moods s.mood[], word text,
                    good boolean generated always as (mood > 'low'::s.mood) stored);
                create index on day (word) where mood = 'fair'::s.mood;
                create view fair as select mood from day where mood = 'fair'::s.mood;
                insert into day (mood, moods) values ('fair', '{high,low}'), ('low', null);
                """);
        assertThat(salvage(source, 0)).contains("nothing was lost");
        assertThat(Cli.run("dump", directory.resolve("new")).succeeded().lines())
                .containsExactlyInAnyOrderElementsOf(
                        Cli.run("dump", source.directory()).succeeded().lines().toList());
        assertThat(query("select mood, good from day order by 1")).containsExactly("low,f", "fair,t");
        assertThat(query("select * from fair")).containsExactly("fair");
    }

    @Test
    void anEnumWhoseEntryIsLostIsMadeFromAColumnsCopy() throws IOException {
        Specimen source = build("""
                create type mood as enum ('low', 'high');
                create table day (mood mood);
                insert into day values ('high'), ('low');
                """);
        salvage(source.forge("1.pages", 0, page -> page.putInt(offsetOf(page, "slot 0"), 0)), 1);
        assertThat(query("select * from day where mood >= 'low'::mood order by 1"))
                .containsExactly("low", "high");
    }

    @Test
    void aColumnGeneratedAlwaysKeepsItsNumbersAndItsRule() {
        Specimen source = build("""
                create table t (id integer generated always as identity (start with 10) primary key, v text);
                insert into t (v) values ('a'), ('b'), ('c');
                delete from t where v <> 'b';
                """);
        salvage(source, 0);
        assertThat(query("select * from t")).containsExactly("11,b");
        assertThat(query("insert into t (v) values ('d') returning id")).containsExactly("13");
        assertThat(Cli.run("sql", directory.resolve("new"), "-c", "insert into t values (99, 'e')")
                        .failed(1))
                .contains("428C9");
    }

    @Test
    void afterACrashOnlyWhatCommittedIsCopied() throws IOException {
        String later = """
                delete from numbers where n > 3;
                begin; insert into numbers values (7, 'aborted'); delete from numbers where n = 1; rollback;
                begin; update numbers set label = 'kept' where n = 2; savepoint s; delete from numbers; rollback to s; commit;
                """;
        salvage(Specimen.crashed(directory.resolve("old"), Specimen.NUMBERS, later), 0);
        assertThat(query("select * from numbers order by n")).containsExactly("1,n1", "2,kept", "3,n3");
    }

    @Test
    void aLostPageCostsOnlyItsRowsWhoseKeysAreListed() throws IOException {
        String report = salvage(build(Specimen.NUMBERS).flip("numbers", 500), 1);
        int firstKept = Integer.parseInt(query("select min(n) from numbers").get(0));
        assertThat(query("select count(*) from numbers")).containsExactly(Integer.toString(1501 - firstKept));
        assertThat(report)
                .contains("names " + (firstKept - 1) + " lost rows", "(n) = (1), (2),", "(" + (firstKept - 1) + ").");
    }

    @Test
    void aDamagedIndexCostsNothing() throws IOException {
        salvage(build(Specimen.NUMBERS).flip("numbers_pkey", 500), 0);
        assertThat(query("select label from numbers where n = 1500")).containsExactly("n1500");
    }

    @Test
    void aTableWhoseEntryIsHiddenIsNotLostInSilence() throws IOException {
        Specimen source = build("create table t (n integer, v text); insert into t values (1, 'a');");
        assertThat(salvage(source.forge("1.pages", 0, page -> page.putInt(offsetOf(page, "slot 0"), 0)), 1))
                .contains("the catalog");
        assertThat(query("select c1 + 1, c2 from lost_3")).containsExactly("2,a");
    }

    @Test
    void aLongValueOfATableWhoseEntryIsHiddenIsKept() throws IOException {
        Specimen source = build("create table t (v text); insert into t values (repeat('é', 300000));");
        salvage(source.forge("1.pages", 0, page -> page.putInt(offsetOf(page, "slot 0"), 0)), 1);
        assertThat(query("select c1 = repeat('é', 300000) from lost_3")).containsExactly("t");
    }

    @Test
    void aTableDroppedBeforeACrashStaysDropped() throws IOException {
        String later = "insert into numbers values (0, 'last'); drop table numbers;";
        assertThat(salvage(Specimen.crashed(directory.resolve("old"), Specimen.NUMBERS, later), 0))
                .contains("Copied 0 rows");
    }

    @Test
    void aDuplicateKeyIsReportedAndLeftOut() throws IOException {
        Specimen source = build(
                "create table t (k text unique deferrable initially deferred, v text); insert into t values ('one', 'a'), ('two', 'b');");
        assertThat(salvage(source.forge("t", 0, "two", "one"), 1))
                .contains("The row in slot 1 is left out: ('one', 'b').");
        assertThat(query("select * from t")).containsExactly("one,a");
    }

    @Test
    void twoSlotsForOneTupleMakeOneRow() throws IOException {
        Specimen source = build("create table t (v text); insert into t values ('a'), ('b'), ('c');");
        salvage(
                source.forge(
                        "t", 0, page -> page.putInt(offsetOf(page, "slot 1"), page.getInt(offsetOf(page, "slot 0")))),
                1);
        assertThat(query("select * from t")).containsExactly("a", "c");
    }

    @Test
    void aRowWhoseLargeValueIsLostIsReportedWithItsOtherValues() throws IOException {
        Specimen source = build(
                "create table t (k text, v text); insert into t values ('small', ''), ('large', repeat('a', 5000000));");
        assertThat(salvage(source.flip("t", 8192 + 500), 1)).contains("is left out: ('large', <text of 5000000 bytes");
        assertThat(query("select k from t")).containsExactly("small");
    }

    @Test
    void deletesBeyondTheLogsDamageAreHonouredAndTheOthersAreWarnedOf() throws IOException {
        String later = """
                delete from numbers where n = 1;
                delete from numbers where n > 6;
                begin; delete from numbers where n = 2; rollback;
                begin; savepoint s; delete from numbers where n = 3; rollback to s; delete from numbers where n = 4; commit;
                update numbers set label = 'changed' where n in (5, 6);
                delete from numbers where n = 6;
                insert into numbers values (0, 'lost');
                """;
        Specimen source = Specimen.crashed(directory.resolve("old"), Specimen.NUMBERS, later);
        // Past the mark that follows the checkpoint, within the first delete.
        assertThat(salvage(source.damageLog(100), 1))
                .contains("Rows that those commits deleted may be back", "Left out 1,496 rows of numbers");
        assertThat(query("select * from numbers order by n")).containsExactly("1,n1", "2,n2", "3,n3", "5,n5");
    }
}
