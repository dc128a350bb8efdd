package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportTest extends TransferTest {
    private static final String VENDORS = """
            Code,Vendor Name,postalAddress
            00A1,"Reed, Inc.","1 Quay
            Port "
            0007,Moss,2 Lane\s
            00A1,Fern,
            0100,"",3 Row
            00A1,Ash,4 Way
            """;

    @Test
    void aDuplicateNamesItsKeyAndLineAndStoresNothing() {
        assertThat(importText("vendors", VENDORS, "--unique", "Code").failed(1))
                .isEqualTo(
                        "Line 5: the key (code)=(00A1) is taken already, by line 2. Give --on-duplicate skip or update to go on"
                                + " past duplicates. Nothing was stored.");
        assertThat(Cli.run("export", db, "vendors").failed(2))
                .isEqualTo("There is no table \"vendors\". There are none yet.");
    }

    @Test
    void theFirstDuplicateInTheFileIsNamedWhicheverKeyHasIt() {
        String csv = "a,b\n,\"\"\n,7\nx,1.50\ny,1.5\nx,2\n";
        assertThat(importText("t", csv, "--unique", "a", "--unique", "b", "--type", "b=numeric")
                        .failed(1))
                .startsWith("Line 5: the key (b)=(1.5) is taken already, by line 4.");
    }

    @Test
    void aDuplicateOfAStoredRowNamesItsLine() {
        importText("t", "a\nx\n", "--unique", "a").succeeded();
        assertThat(importText("t", "a\ny\nx\n").failed(1)).startsWith("Line 3: the key (a)=(x) is taken already. Give");
    }

    @Test
    void aRecordThatATriggerLeavesOutIsNotCountedAsStored() {
        importText("t", "a\nx\n").succeeded();
        Cli.run("sql", db, "-c", """
            create function odd() returns trigger language plpgsql as
              'begin if new.a = ''no'' then return null; end if; return new; end';
            create trigger odd before insert on t for each row execute function odd()""").succeeded();
        assertThat(importText("t", "a\nyes\nno\n").succeeded())
                .contains("2 records read, 1 stored, 1 left out by a trigger.");
    }

    @Test
    void aKeyTooLongForAnIndexNamesItsLine() {
        assertThat(importText("t", "a\nx\n" + "y".repeat(20_000) + "\nz\n", "--unique", "a")
                        .failed(1))
                .startsWith("Line 3: ");
    }

    @Test
    void skippedDuplicatesAreEachReportedAndTheRestComeBackUnchanged() throws IOException {
        Path file = Files.writeString(directory.resolve("vendors.csv"), VENDORS);
        Cli.Result result = Cli.run("import", db, "Vendors", file, "--unique", "Code", "--on-duplicate", "skip");
        assertThat(result.succeeded().lines())
                .containsExactly(
                        "Created table vendors (code, vendor_name, postal_address).",
                        "Added a unique key on (code).",
                        "vendors: 5 records read, 3 stored, 2 duplicates skipped.");
        assertThat(result.err().lines())
                .containsExactly(
                        "sengi: Line 5: the key (code)=(00A1) is taken already, so the record is skipped.",
                        "sengi: Line 7: the key (code)=(00A1) is taken already, so the record is skipped.");
        assertThat(export("VENDORS")).isEqualTo("""
                code,vendor_name,postal_address
                00A1,"Reed, Inc.","1 Quay
                Port "
                0007,Moss,2 Lane\s
                0100,"",3 Row
                """);
    }

    @Test
    void theSameImportAgainAddsNoKeyAndNoRow() {
        importText("v", VENDORS, "--unique", "code", "--on-duplicate", "skip").succeeded();
        assertThat(importText("v", VENDORS, "--unique", "code", "--on-duplicate", "skip")
                        .succeeded()
                        .lines())
                .containsExactly("v: 5 records read, 0 stored, 5 duplicates skipped.");
    }

    @Test
    void amongSeveralKeysTheOneInTheWayIsNamed() {
        Cli.Result result = importText(
                "t", "a,b,c\n1,x,p\n2,x,p\n1,y,q\n", "--unique", "a", "--unique", "b,c", "--on-duplicate", "skip");
        assertThat(result.err()).contains("Line 3: the key (b, c)=(x, p)", "Line 4: the key (a)=(1)");
    }

    @Test
    void anUpdateTakesTheLastRecordAndKeepsTheColumnsThatTheFileLacks() {
        sql(
                db,
                "create table t (id serial, code text unique, n int, note text default 'new');"
                        + "insert into t (code, n, note) values ('a', 1, 'old')");
        Cli.Result result = importText("t", "N;CODE\n2;a\n3;b\n4;a\n5;b\n", "--on-duplicate", "update");
        assertThat(result.succeeded().strip()).isEqualTo("t: 4 records read, 1 stored, 3 updated.");
        assertThat(result.err()).contains("columns that the file lacks: id, note.");
        assertThat(export("t").lines()).containsExactlyInAnyOrder("id,code,n,note", "1,a,4,old", "3,b,5,new");
    }

    @Test
    void anUpdateAmongSeveralKeysNeedsOneNamed() {
        sql(db, "create table t (a text unique, b text unique); insert into t values ('x', 'y')");
        assertThat(importText("t", "a,b\nz,y\n", "--on-duplicate", "update").failed(2))
                .contains("t_a_key, t_b_key");
        importText("t", "a,b\nz,y\n", "--on-duplicate", "update", "--unique", "b")
                .succeeded();
        assertThat(export("t")).isEqualTo("a,b\nz,y\n");
    }

    @Test
    void aLateFaultTakesBackEarlierRowsAndTheNewKey() {
        sql(db, "create table t (a int, day date); insert into t values (0, null)");
        String before = Cli.run("dump", db).succeeded();
        assertThat(importText("t", "a,day\n1,2026-01-31\n2,03/04/2026\n", "--unique", "a")
                        .failed(1))
                .isEqualTo("Line 3, column 2 (day): \"03/04/2026\" could be 2026-04-03 or 2026-03-04. Give --date-order"
                        + " dmy or --date-order mdy. Nothing was stored.");
        assertThat(Cli.run("dump", db).succeeded()).isEqualTo(before);
    }

    @Test
    void constraintsFailWithTheirLine() {
        sql(
                db,
                "create table p (id int primary key); insert into p values (1);"
                        + "create table c (p int not null references p, n int check (n > 0))");
        assertThat(importText("c", "p,n\n1,1\n,1\n").failed(1))
                .startsWith("Line 3: ")
                .contains("null");
        assertThat(importText("c", "p,n\n1,1\n1,0\n").failed(1))
                .startsWith("Line 3: ")
                .contains("c_n_check");
        assertThat(importText("c", "p,n\n1,1\n2,1\n1,1\n").failed(1))
                .startsWith("Line 3: ")
                .contains("c_p_fkey");
        assertThat(export("c")).isEqualTo("p,n\n");
    }

    @Test
    void aRowMayReferToALaterOne() {
        sql(db, "create table t (id int primary key, boss int references t)");
        importText("t", "id,boss\n1,2\n2,\n").succeeded();
        assertThat(importText("t", "id,boss\n3,4\n").failed(1))
                .contains("t_boss_fkey")
                .endsWith("Nothing was stored.");
    }

    @Test
    void typesAreGivenByHeadingOrByName() {
        importText(
                        "t",
                        "Unit Price;Day;OK\n1.234,5;31.01.2026;yes\n",
                        "--type",
                        "Unit Price=numeric(8,2)",
                        "--type",
                        "day=DATE",
                        "--type",
                        "ok=bool")
                .succeeded();
        assertThat(export("t")).isEqualTo("unit_price,day,ok\n1234.50,2026-01-31,true\n");
        assertThat(importText("t", "day\n", "--type", "day=text").failed(2)).contains("exists already, of type date");
    }

    @Test
    void aNewColumnMayBeOfAnEnumOfTheDatabase() {
        sql(db, "create type mood as enum ('sad', 'glad')");
        assertThat(importText("t", "a\nsad\n", "--type", "a=moods").failed(2)).contains("There is no type \"moods\"");
        importText("t", "a,b\nglad ,{sad}\n", "--type", "a=mood", "--type", "b=mood[]")
                .succeeded();
        assertThat(importText("t", "a,b\ncalm,\n", "--type", "a=mood").failed(1))
                .contains("not a label of mood (sad, glad)");
        assertThat(export("t")).isEqualTo("a,b\nglad,{sad}\n");
    }

    @Test
    void aColumnThatTheTableLacksMustBeIgnoredOrRenamed() {
        sql(db, "create table t (a text, b text)");
        assertThat(importText("t", "a,Extra\nx,y\n").failed(1)).contains("\"Extra\"", "which has: a, b", "--ignore");
        importText("t", "a,Extra\nx,y\n", "--ignore", "extra").succeeded();
        importText("t", "a,Extra\nx,y\n", "--columns", "b,a").succeeded();
        importText("t", "1,2\n", "--header-line", "0").succeeded();
        importText("t", "Report,March\nB,A,\n", "--header-line", "2").succeeded();
        assertThat(export("t")).isEqualTo("a,b\nx,\ny,x\n1,2\n");
    }

    @Test
    void whatIsLeftOutOrLooksOddIsSaid() {
        Cli.Result result = importText("t", "Sales\n\nitem,n\nx,1\n,\nitem,n\nTotal,1\n");
        assertThat(result.succeeded()).contains("3 records read, 3 stored");
        assertThat(result.err().lines())
                .containsExactly(
                        "sengi: Line 3 is taken as the header, and the text above it (\"Sales\") is left out. If that is wrong, give --header-line.",
                        "sengi: Line 6 repeats the header, but is read as data.",
                        "sengi: Left out 1 blank row; --keep-blank-rows stores them.",
                        "sengi: Line 7 looks like a row of totals, but is read as data.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,b  | --unique c                | 2 | There is no column "c". Choose from: a, b.
            a,b  | --type a=money            | 2 | There is no type "money".
            a,b  | --type a                  | 2 | --type takes COLUMN=TYPE
            a,b  | --on-duplicate skip       | 2 | needs a unique key
            a,b  | --on-duplicate merge      | 2 | Invalid value for option '--on-duplicate'
            a,b  | --encoding klingon        | 2 | There is no encoding "klingon".
            a,b  | --separator ab            | 2 | --separator takes
            a,b  | --columns x               | 2 | --columns gives 1 name, but the header has 2.
            a,b  | --header-line 0           | 2 | Give --columns.
            a,b  | --header-line 9           | 1 | ends before a header on line 9
            a,A  | --keep-blank-rows         | 1 | columns 1 and 2 are both named a
            a,,c | --keep-blank-rows         | 1 | Line 1, column 2: the header has no name here.
            """)
    void aWrongCallOrHeaderCreatesNoDatabase(String header, String options, int status, String message) {
        assertThat(importText("t", header + "\n", options.split(" ")).failed(status))
                .contains(message);
        assertThat(db).doesNotExist();
    }

    @Test
    void aRowOfTotalsThatDoesNotFitIsNamedAsSuch() {
        assertThat(importText("t", "id,n\n1,5\nTotal,5\n", "--type", "id=int").failed(1))
                .contains("Line 3, column 1 (id)", "looks like a row of totals");
    }

    @Test
    void whereEverythingIsQuotedTheEmptyStringIsPointedOut() {
        String csv = "\"a\",\"b\"\n\" \",\"\"\n";
        assertThat(importText("t", csv).err()).contains("first on line 2", "--null ''");
        assertThat(importText("t", csv, "--null", "").err()).isEmpty();
        assertThat(export("t")).isEqualTo("a,b\n\" \",\"\"\n\" \",\n");
    }

    @Test
    void wrongPathsGetOneLine() throws IOException {
        Path file = Files.writeString(directory.resolve("t.csv"), "a\n");
        assertThat(Cli.run("import", db, "t", directory.resolve("none.csv")).failed(2))
                .contains("There is no file", "none.csv");
        assertThat(Cli.run("import", db, "t", directory).failed(2)).endsWith("is a directory, not a CSV file.");
        assertThat(Cli.run("import", file, "t", file).failed(2)).endsWith("is a file, but a database is a directory.");
        assertThat(Cli.run("import", directory, "t", file).failed(2)).contains(directory.toString());
        assertThat(contents(directory)).containsOnlyKeys("t.csv");
    }

    @ParameterizedTest
    @CsvSource({
        "Organization Name,organization_name",
        "orderID,order_id",
        "HTTPStatus,http_status",
        "User IDs,user_ids",
        "Price (€),price",
        "_id,_id",
        "Größe,größe",
        "#,column_3",
        "2026,2026",
        "商品 名,商品_名"
    })
    void headingsBecomeLowerSnakeCase(String heading, String name) {
        assertThat(HeadingNames.of(heading, 2)).isEqualTo(name);
    }

    @Test
    void aColumnGeneratedAlwaysTakesTheFilesNumbers() {
        sql(
                db,
                "create table p (n int primary key); insert into p values (1), (2);"
                        + "create table t (id int generated always as identity primary key, n int references p)");
        importText("t", "id,n\n50,1\n,1\n60,1\n").succeeded();
        importText("t", "id,n\n60,2\n70,2\n", "--on-duplicate", "update").succeeded();
        assertThat(export("t").lines()).containsExactlyInAnyOrder("id,n", "1,1", "50,1", "60,2", "70,2");
    }

    @Test
    void aLongHeadingIsCutBetweenCharacters() {
        assertThat(HeadingNames.of("é".repeat(100), 0)).isEqualTo("é".repeat(31));
    }
}
