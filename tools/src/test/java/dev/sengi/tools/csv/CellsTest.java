package dev.sengi.tools.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.schema.DataType;
import dev.sengi.type.EnumLabels;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class CellsTest {
    private final List<String> notes = new ArrayList<>();

    private Cells cells(String options) {
        CellOptions parsed = new CellOptions();
        new CommandLine(parsed)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .parseArgs(options == null ? new String[0] : options.split(" "));
        return new Cells(parsed, false, notes::add);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            TEXT        | " 007 "                   | " 007 "                |
            TEXT        | n/a                       |                        | --null n/a
            BOOLEAN     | " Yes"                    | t                      |
            BOOLEAN     | FALSE                     | f                      |
            INTEGER     | ""                        |                        |
            INTEGER     | " +12 "                   | 12                     |
            INTEGER     | 12.0                      | 12                     |
            INTEGER     | 1.2e3                     | 1200                   |
            INTEGER     | 1,234,567                 | 1234567                |
            INTEGER     | 12,34,567                 | 1234567                |
            INTEGER     | −１２                     | -12                    |
            INTEGER     | 1,234                     | 1234                   | --decimal point
            INTEGER     | 1.234                     | 1234                   | --decimal comma
            NUMERIC     | 1,234                     | 1.234                  | --decimal comma
            NUMERIC     | 1.234                     | 1.234                  |
            NUMERIC     | 0,123                     | 0.123                  |
            NUMERIC     | 12,50                     | 12.50                  |
            NUMERIC     | 1,234.50                  | 1234.50                |
            NUMERIC     | 1.234,50                  | 1234.50                |
            NUMERIC     | 1 234,5                   | 1234.5                 |
            NUMERIC     | 1’234.5                   | 1234.5                 |
            NUMERIC     | -.5                       | -0.5                   |
            DOUBLE      | -Infinity                 | -Infinity              |
            DOUBLE      | 1,5E-7                    | 1.5e-07                |
            DATE        | 2026/3/4                  | 2026-03-04             |
            DATE        | 20260304                  | 2026-03-04             |
            DATE        | 31.01.2026                | 2026-01-31             |
            DATE        | 1/31/2026 0:00            | 2026-01-31             |
            DATE        | 4-Mar-2026                | 2026-03-04             |
            DATE        | Wed, March 4th, 2026      | 2026-03-04             |
            DATE        | 0044-03-15 BC             | 0044-03-15 BC          |
            DATE        | 03/04/2026                | 2026-04-03             | --date-order dmy
            DATE        | 3/4/49                    | 2049-03-04             | --date-order mdy --first-year 1950
            DATE        | 50.3.4                    | 1950-03-04             | --date-order ymd --first-year 1950
            TIMESTAMP   | 1/31/2026 5:30 PM         | 2026-01-31 17:30:00    |
            TIMESTAMP   | 2026-01-31T17:30:00.5Z    | 2026-01-31 17:30:00.5  |
            TIMESTAMP   | 2026-01-31 17:30+02       | 2026-01-31 16:30:00    | --time-zone Europe/Paris
            TIMESTAMPTZ | 2026-01-31T17:30:00-05:00 | 2026-01-31 22:30:00+00 | --time-zone Europe/Paris
            TIMESTAMPTZ | 2026-07-01 12:00          | 2026-07-01 10:00:00+00 | --time-zone Europe/Paris
            """)
    void usualSpellingsAreRead(DataType.Kind kind, String cell, String expected, String options) {
        Object value = cells(options).parse(DataType.of(kind), cell, 2);
        assertThat(value == null ? null : Values.toText(kind.valueClass().cast(value)))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            BOOLEAN     | maybe               | is not true or false                   |
            SMALLINT    | 40000               | does not fit the type smallint         |
            BIGINT      | 1e30                | does not fit the type bigint           |
            INTEGER     | 1.5                 | is not a whole number                  |
            INTEGER     | 1.000               | could be 1.000 or 1000. Give --decimal |
            INTEGER     | -                   | is not a number                        |
            NUMERIC     | 1,234               | could be 1234 or 1.234. Give --decimal |
            NUMERIC     | 1,23,4              | is not a number                        |
            NUMERIC     | 12 kg               | Remove its unit                        |
            NUMERIC     | 1.5                 | not a number with a decimal comma      | --decimal comma
            NUMERIC     | (1,217.25)          | with a minus in front                  |
            INTEGER     | 17-                 | with a minus in front                  |
            INTEGER     | Infinity            | real or double precision column        |
            NUMERIC     | n/a                 | name it with --null                    |
            UUID        | 12                  | is not a uuid                          |
            DATE        | 03/04/2026          | could be 2026-04-03 or 2026-03-04      |
            DATE        | 13/04/2026          | on the calendar                        | --date-order mdy
            DATE        | 2026-02-30          | on the calendar                        |
            DATE        | 13/04/26            | Give --date-order and --first-year     |
            DATE        | 4-Mar-26            | has no century                         |
            DATE        | 46085               | count of days                          |
            INTERVAL    | 90                  | has no unit                            |
            INTERVAL    | 1,5 hours           | comma in a number                      |
            INTERVAL    | 0.0625              | has no unit                            |
            DATE        | 2026-03-04 10:00    | has a time of day                      |
            TIMESTAMP   | 2026-03-04 10:00+02 | has an offset                          |
            TIMESTAMPTZ | 2026-10-25 02:30    | happens twice                          | --time-zone Europe/Paris
            TIMESTAMPTZ | 2026-03-29 02:30    | never happens                          | --time-zone Europe/Paris
            """)
    void whatIsBrokenOrAmbiguousIsRefused(DataType.Kind kind, String cell, String message, String options) {
        assertThatThrownBy(() -> cells(options).parse(DataType.of(kind), cell, 2))
                .isInstanceOf(BadCellException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"1.234|2,5", "2,5|1.234"})
    void aDecimalCommaAnywhereMakesThreeDigitsAfterAPointAmbiguous(String first, String second) {
        Cells cells = cells(null);
        cells.parse(DataType.NUMERIC, first, 2);
        assertThatThrownBy(() -> cells.parse(DataType.NUMERIC, second, 3)).hasMessageContaining("--decimal");
    }

    @Test
    void aLabelMayHaveSpacesAroundItOrItsAccentsApart() {
        DataType mood = EnumLabels.create(1, "public", "mood", List.of("sad", " sad", "m\u00fcde"))
                .type();
        Cells cells = cells(null);
        assertThat(cells.parse(mood, " sad", 2)).isEqualTo(" sad");
        assertThat(cells.parse(mood, "sad ", 2)).isEqualTo("sad");
        assertThat(cells.parse(mood, "mu\u0308de", 2)).isEqualTo("m\u00fcde");
        assertThat(cells.parse(mood, " ", 2)).isNull();
        assertThatThrownBy(() -> cells.parse(mood, "Sad", 2)).hasMessageContaining("is not a label of mood (sad, ");
    }

    @Test
    void anAssumptionIsSaidOnce() {
        Cells cells = cells(null);
        for (int line = 2; line < 4; line++) {
            cells.parse(DataType.NUMERIC, "1.234", line);
            cells.parse(DataType.TIMESTAMPTZ, "2026-03-04 10:00", line);
        }
        assertThat(notes)
                .containsExactly(
                        "The point in 1.234 on line 2 is read as a decimal point. If it marks thousands, give --decimal comma.",
                        "Times that name no zone are read as UTC. If that is wrong, give --time-zone.");
    }
}
