package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The types and expressions of time, through dump, export and import. */
class TimesTransferTest extends TransferTest {
    private static final String TABLE = """
            create table t (
                id int primary key, opens time(1) default localtime(0), lasts interval day to second(2) default interval '2' hour,
                day date default 'infinity', at timestamptz(3) default current_timestamp(3), clock timestamp(0),
                check (extract(dow from clock) < 6), check (not (clock, lasts) overlaps (timestamp '2000-01-01', interval '1 day')));
            create unique index on t (date_trunc('day', at at time zone 'UTC'), (lasts + make_interval(0, id)));
            """;
    private static final String ROWS = """
            insert into t values (1, '24:00', '-1 mon 2 days -03:04:05.678', '-infinity', 'infinity', '0044-03-15 12:00 BC'),
                (2, '5:06:07.89 pm', '36 hours', '2031-03-09', '2031-03-09 10:00:00.1234+02', null);
            """;

    @Test
    void aDumpGivesTheSameDatabase() {
        sql(db, TABLE + ROWS);
        Path copy = directory.resolve("copy");
        sql(copy, dump(db));
        assertThat(dump(copy))
                .isEqualTo(dump(db))
                .contains("interval day to second(2)", "time(1) without time zone", "CURRENT_TIMESTAMP(3)");
        Cli.run("verify", copy).succeeded();
    }

    @Test
    void anExportIsImportedUnchanged() {
        sql(db, TABLE + ROWS);
        String exported = export("t");
        assertThat(exported).contains("24:00:00,-1 mons +2 days -03:04:05.68,-infinity,infinity");
        sql(db, "delete from t");
        importText("t", exported).succeeded();
        assertThat(export("t")).isEqualTo(exported);
    }

    @Test
    @EnabledIfSystemProperty(named = "sengi.external", matches = "true")
    void dumpsPassBetweenSengiAndPostgres() throws Exception {
        String survey = "table t; select indexdef from pg_indexes where schemaname = 'public' order by 1;"
                + " select pg_get_constraintdef(oid) from pg_constraint where connamespace = 'public'::regnamespace order by 1;"
                + " select format_type(atttypid, atttypmod) from pg_attribute where attrelid = 't'::regclass order by attnum;"
                + " select pg_get_expr(adbin, adrelid) from pg_attrdef order by adnum;";
        try (Postgres postgres = new Postgres()) {
            postgres.psql("postgres", "create database original; create database restored;");
            postgres.psql("original", TABLE + ROWS);
            Path moved = directory.resolve("moved");
            Cli.runWithInput(postgres.dump("original"), "sql", moved).succeeded();
            postgres.psql("restored", dump(moved));
            assertThat(postgres.psql("restored", survey))
                    .contains("36:00:00")
                    .isEqualTo(postgres.psql("original", survey));
        }
    }

    private static String dump(Path database) {
        return Cli.run("dump", database).succeeded();
    }
}
