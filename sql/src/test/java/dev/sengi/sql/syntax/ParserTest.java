package dev.sengi.sql.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.SqlState;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
    private static Statement parse(String sql) {
        List<Statement> statements = Parser.parse(sql).statements();
        assertThat(statements).hasSize(1);
        return statements.get(0);
    }

    private static Statement.Invalid failure(String sql) {
        Statement statement = parse(sql);
        assertThat(statement).isInstanceOf(Statement.Invalid.class);
        return (Statement.Invalid) statement;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            a or b and not c = d          # a or (b and (not (c = d)))
            a - b - c * -d                # (a - b) - (c * (-d))
            a || b + c like d = e is null # (((a || (b + c)) like d) = e) is null
            a between b and c and d       # (a between b and c) and d
            -a::int                       # -(cast(a as integer))
            a<-1                          # a < (-1)
            a != b                        # a <> b
            date '2024-01-01'             # '2024-01-01'::date
            a not in (select 1)           # not (a in (select 1))
            "a"."b"                       # A . B
            """)
    void bothSpellingsGiveOneTree(String plain, String explicit) {
        assertThat(parse("select " + plain)).isInstanceOf(Select.class).isEqualTo(parse("select " + explicit));
    }

    @Test
    void stringsOnSuccessiveLinesAreOne() {
        assertThat(parse("select 'a' -- note\r\n 'b'")).isEqualTo(parse("\uFEFFselect 'ab'"));
    }

    @Test
    void aSyntaxErrorGivesItsPlaceAndWhatWasExpected() {
        assertThat(failure("select 1\n  from t\n where a between 1 or 2").message())
                .isEqualTo("syntax error at or near \"or\": expected \"and\" (line 3, column 20)");
        assertThat(failure("insert into t").message())
                .contains("at end of input: expected values, select or default values");
        assertThat(failure("select '😀', 'open").message()).isEqualTo("unterminated quoted string (line 1, column 13)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            with x as (select 1) search depth first by a set b table x # SEARCH
            select array[[1]]                                  # dimension
            select a collate "de_DE" from t                    # COLLATE
            select a from t group by rollup (a)                # ROLLUP
            create table t (a xml)                             # xml
            create table t (a time with time zone)             # time zone
            create table t (a int) partition by range (a)      # PARTITION
            create table t (a int references u match partial)  # MATCH
            create index on t using gist (a)                    # gist
            create index on t (a gin_trgm_ops)                 # operator class
            alter table t add unique (a) not valid             # NOT VALID
            explain (format xml) select 1                      # EXPLAIN
            vacuum (skip_locked) t                             # skip_locked
            create trigger g instead of insert on v            # INSTEAD OF
            create materialized view v as select 1             # CREATE MATERIALIZED VIEW
            alter text search dictionary d rename to e         # ALTER TEXT SEARCH DICTIONARY
            create or replace procedural language plpgsql      # PROCEDURAL LANGUAGE
            drop aggregate f(int)                              # DROP AGGREGATE
            comment on foreign table t is null                 # COMMENT ON FOREIGN TABLE
            alter table t enable row level security            # ROW LEVEL SECURITY
            alter table t no inherit u                         # NO INHERIT
            create view v with (security_barrier) as select 1  # security_barrier
            select tstzrange(a, b) from t                      # range types
            select pg_catalog.plainto_tsquery(a) from t        # full-text search
            select xmlelement(name a)                          # XML
            select B'101'                                      # prefix b
            select U&'a'                                       # U&
            select x'1f'                                       # prefix x
            create extension hstore                            # hstore
            """)
    void whatIsOutsideTheSubsetIsRefusedByName(String sql, String name) {
        Statement.Invalid refusal = failure(sql);
        assertThat(refusal.sqlState()).isEqualTo(SqlState.FEATURE_NOT_SUPPORTED);
        assertThat(refusal.message()).contains(name);
    }

    @Test
    void parametersAreCountedOutsideQuotesAndCommentsAndPastAnError() {
        assertThat(Parser.parse("select ?, '?', \"?\" /* ? */, a=?; select -? -- ?")
                        .parameterCount())
                .isEqualTo(3);
        assertThat(Parser.parse("select ? from where ?; select ?").parameterCount())
                .isEqualTo(3);
    }

    @Test
    void damagedStatementsAreRefusedCleanly() {
        String[] samples = {
            "select distinct a.*, case x when 1 then E'\\u00e9' else $$b$$ end from a left join (b join c using (id)) on x not between 1.5e3 and ? group by 1 having count(*) > 0 order by 2 desc nulls last limit 1 for update of a nowait",
            "insert into t as x (a, b) values (default, (select 1)) on conflict (lower(a)) where b do update set (a, b) = (1, 2) returning *",
            "create table if not exists t (a numeric(5,2) default 1 constraint c unique nulls not distinct deferrable, b int generated always as identity (start with 5), foreign key (a) references u (b) on delete set null)",
            "alter table t add constraint k unique using index i, drop column if exists a cascade; set local lock_timeout to -1; lock t in share mode"
        };
        long seed = 20_240_101;
        Random random = new Random(seed);
        for (int i = 0; i < 8000; i++) {
            String sample = samples[i % samples.length];
            String sql = sample.substring(0, random.nextInt(sample.length()))
                    + sample.substring(random.nextInt(sample.length()));
            for (Statement statement : Parser.parse(sql).statements()) {
                if (statement instanceof Statement.Invalid invalid) {
                    assertThat(invalid.sqlState()).as("seed %d: %s", seed, sql).matches("(42|22|0A|3F)...");
                }
            }
        }
    }
}
