package dev.sengi.tools.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.sengi.tools.cli.FaultException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class CsvFileTest {
    private static final String CLEAN = "id,name,note\n01,Zoë,\"a, \"\"b\"\"\"\n02,,x \n";
    private static final List<String> TABLE = List.of("id|name|note", "01|Zoë|a, \"b\"", "02|null|x ");
    private static final String MARK = "\uFEFF";

    private final List<String> notes = new ArrayList<>();

    private List<String> read(byte[] bytes, String... options) throws IOException {
        FileOptions parsed = CommandLine.populateCommand(new FileOptions(), options);
        CsvRows rows = new CsvFile(new ByteArrayInputStream(bytes), parsed, notes::add).rows(name -> false);
        int width = rows.header().filledWidth();
        rows.expectColumns(width);
        List<String> lines =
                new ArrayList<>(List.of(String.join("|", rows.header().texts())));
        for (CsvRow row = rows.next(); row != null; row = rows.next()) {
            if (!row.isBlank())
                lines.add(IntStream.range(0, width).mapToObj(row::cell).collect(Collectors.joining("|")));
        }
        return lines;
    }

    private List<String> read(String text, String... options) throws IOException {
        return read(text.getBytes(UTF_8), options);
    }

    private static String separatedBy(String separator) {
        return CLEAN.replaceAll(",(?! )", separator);
    }

    static Stream<Arguments> sameTable() {
        return Stream.of(
                arguments(CLEAN, "UTF-8", null),
                arguments(MARK + CLEAN, "UTF-8", null),
                arguments(MARK + CLEAN, "UTF-16BE", null),
                arguments(MARK + CLEAN, "UTF-32LE", null),
                arguments(MARK + separatedBy("\t"), "UTF-16LE", null),
                arguments(CLEAN, "UTF-16LE", null),
                arguments(CLEAN, "windows-1252", "read as Windows-1252, which gives \"Zoë\""),
                arguments(CLEAN.replace("\n", "\r\n") + "\032", "UTF-8", null),
                arguments(CLEAN.replace("\n", "\r"), "UTF-8", null),
                arguments(CLEAN.substring(0, CLEAN.length() - 1), "UTF-8", null),
                arguments(separatedBy(";"), "UTF-8", null),
                arguments(separatedBy("|"), "UTF-8", null),
                arguments(separatedBy(", "), "UTF-8", "space after each separator"),
                arguments("sep=:\r\n" + separatedBy(":"), "UTF-8", null),
                arguments("\n" + CLEAN.replace("\n", "\n  \n,,\n"), "UTF-8", null),
                arguments(CLEAN.replace("\n", ",\n"), "UTF-8", null),
                arguments(CLEAN.replace("\n", ",\n").replaceFirst(",\n", "\n"), "UTF-8", null),
                arguments("People\n" + CLEAN, "UTF-8", "Line 2 is taken as the header"),
                arguments("People,,\n,,\n" + CLEAN, "UTF-8", "Line 3 is taken as the header"),
                arguments("People, March\n\n" + separatedBy(";"), "UTF-8", "Line 3 is taken as the header"),
                arguments("Made by,Ann\nFor,Bo\n\n" + CLEAN, "UTF-8", "Line 4 is taken as the header"),
                arguments("# made today, at noon\n" + CLEAN, "UTF-8", "Line 2 is taken as the header"));
    }

    @ParameterizedTest
    @MethodSource("sameTable")
    void aFileAsPeopleSaveItGivesTheSameTable(String text, String encoding, String note) throws IOException {
        assertThat(read(text.getBytes(Charset.forName(encoding)))).isEqualTo(TABLE);
        if (note == null) assertThat(notes).isEmpty();
        else assertThat(notes).singleElement().asString().contains(note);
    }

    static Stream<Arguments> broken() {
        return Stream.of(
                arguments("", "The file is empty"),
                arguments("a,b\n\"1\n\",2\n3\n", "Line 4 has 1 cell, but there are names for 2 columns."),
                arguments("a,b\nx,y,z\nu,v,w\n", "Line 2 has 3 cells"),
                arguments("a,b\n1,2\nSmith,John,\n", "Line 3 has 3 cells, but line 2 has 2."),
                arguments("name\nSmith, John\nDoe, Jane\n", "Line 2 has 2 cells"),
                arguments("a,b\n1,\"open\n2,3\n", "Line 2, column 2: a quote opens here and never closes"),
                arguments("a,b\n1,\"5\" nails\"\n", "Line 2, column 2: text follows a closing quote"),
                arguments("a;b,c\n1;2,5\n", "Either ',' or ';' could be"),
                arguments("1,Ann\n2,Bo\n", "Line 1 looks like data"),
                arguments("```csv\na,b\n1,2\n3,4\n```\n", "Line 5 is the end of a Markdown code block"),
                arguments("1,Ann\n", "Line 1 looks like data"),
                arguments("Ann,31\nBo,45\n", "Line 1 looks like data"),
                arguments("ann@example.com\nbo@example.com\n", "Line 1 looks like data"),
                arguments("tag\nred\nblue\ngreen;grey\n", "Give --header-line 1 or --header-line 4."),
                arguments("tag\nred|blue\ngreen|grey\n", "Give --header-line 1 or --header-line 2."),
                arguments("name\nAnn\n\nReed,Bo\n", "Give --header-line 1 or --header-line 4."),
                arguments("a,b\nx,1\ny,2\n\nc,d,e\n1,2,3\n", "Give --header-line 1 or --header-line 5."),
                arguments("People\nid;;name\n1;x;Ann\n2;y;Bo\n", "';' splits most lines"),
                arguments("a,b\n1,Bia³ystok\n", "Line 2, column 2: the text is neither UTF-8 nor"),
                arguments("a,b\n1,é\n2,æ\u009D±\n", "Line 3, column 2: this looks like UTF-8"),
                arguments("a,b\n1,Ã©\n2,é\n", "Line 3, column 2: the byte 0xE9 is not valid in UTF-8"),
                arguments("a,b\n1,é\n2,Ã©\n", "Line 3, column 2: this looks like UTF-8, but earlier"),
                arguments("a,b\n1,Ìîñêâà\n", "Line 2, column 2: the text is neither UTF-8 nor"),
                arguments("a,b\n" + "1,2\n".repeat(70_000) + "3,\201\n", "Line 70002, column 2:"),
                arguments("a" + ",".repeat(30_000), "Line 1 has more than 20,000 cells"),
                arguments("PK\3\4", "it is a ZIP archive"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("broken")
    void whatIsBrokenOrAmbiguousGetsItsPlaceAndCause(String bytes, String message) {
        assertThatThrownBy(() -> read(bytes.getBytes(ISO_8859_1)))
                .isInstanceOf(FaultException.class)
                .hasMessageContaining(message);
    }

    @Test
    void optionsSettleIt() throws IOException {
        assertThat(read("a,b\n1,Ìîñêâà\n".getBytes(ISO_8859_1), "--encoding", "cp1251"))
                .containsExactly("a|b", "1|Москва");
        assertThat(read("a;b,c\n1;2,5\n", "--separator", ";")).containsExactly("a|b,c", "1|2,5");
        assertThat(read("x,\"y\n1,Ann\n2,Bo\n", "--header-line", "2")).containsExactly("1|Ann", "2|Bo");
        assertThat(notes).isEmpty();
    }

    @Test
    void shortRowsArePaddedOnRequest() throws IOException {
        String text = "a,b,c\n1\n2,x,y\n3,z\n";
        assertThatThrownBy(() -> read(text)).hasMessageContaining("--pad-short-rows");
        assertThat(read(text, "--pad-short-rows")).containsExactly("a|b|c", "1|null|null", "2|x|y", "3|z|null");
        assertThatThrownBy(() -> read(text + "4,x,y,z\n", "--pad-short-rows")).hasMessageContaining("Line 5 has 4");
    }

    @Test
    void yearsMayNameColumnsAndAListMayHoldSeparators() throws IOException {
        assertThat(read("town,2019,2020\nAsh,5,9\n")).containsExactly("town|2019|2020", "Ash|5|9");
        assertThat(read("tag\nred;blue\ngreen;grey\n", "--header-line", "1"))
                .containsExactly("tag", "red;blue", "green;grey");
    }

    @Test
    void sparseDataIsNeverTakenForATitle() throws IOException {
        assertThat(read("a,b\nx,\ny,z\n")).containsExactly("a|b", "x|null", "y|z");
        assertThat(read("a\nx\ny;z\nw\nv\n")).containsExactly("a", "x", "y;z", "w", "v");
        assertThat(read("#,b\nx,y\n")).containsExactly("#|b", "x|y");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
    void charactersSurviveTheEdgesOfBuffers(String encoding) throws IOException {
        String word = encoding.startsWith("UTF") ? "é€😀x" : "é€ çx";
        String text = "a,b\n" + "1,2\n".repeat(70_000) + ("3," + word + "\n").repeat(30_000);
        assertThat(read(text.getBytes(Charset.forName(encoding))))
                .isEqualTo(text.replace(',', '|').lines().toList());
    }
}
