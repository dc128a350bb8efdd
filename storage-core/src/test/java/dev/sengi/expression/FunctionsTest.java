package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY_ARRAY;
import static dev.sengi.expression.PseudoType.ANY_COMPATIBLE;
import static dev.sengi.expression.PseudoType.ANY_ELEMENT;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;
import static dev.sengi.type.ValuesTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.schema.DataType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FunctionsTest {
    private static final Path DOCS = Path.of("../docs");
    private static final Context CONTEXT = () -> Instant.EPOCH;
    private static final Scalar ONE = Scalars.constant(DataType.INTEGER, 1);
    private static final Scalar HALF = Scalars.literal(DataType.NUMERIC, "0.5");
    private static final Scalar UNTYPED = Scalars.literal(null, "2");
    private static final Scalar NULL = Scalars.literal(null, null);

    private final Functions functions = Functions.BUILT_IN.extendedBy(table -> {
        table.immutable("second", ANY_ELEMENT, ANY_ELEMENT).computes(ANY_ELEMENT, (a, context) -> a[1]);
        table.immutable("first", ANY_COMPATIBLE).variadic().computes(ANY_COMPATIBLE, (a, context) -> a[0]);
        table.immutable("arity", TEXT).variadic().computesWithNulls(INTEGER, (a, context) -> a.length);
        table.immutable("size", ANY_ARRAY).returns(INTEGER, (List<?> array) -> array.size());
        table.stable("zone")
                .computes(TEXT, (none, context) -> context.timeZone().getId());
    });

    private String answer(String name, Scalar... arguments) {
        Scalar call = functions.call(name, List.of(arguments));
        return call.type() + " " + call.evaluate(new Object[0], CONTEXT);
    }

    @Test
    void polymorphicParametersAgreeOnOneType() {
        assertThat(answer("second", ONE, UNTYPED)).isEqualTo("integer 2");
        assertFails("42883", () -> answer("second", ONE, HALF));
        assertFails("42804", () -> answer("second", UNTYPED, UNTYPED));
        assertFails("42883", () -> answer("size", ONE));
    }

    @Test
    void compatibleParametersAreConvertedToACommonType() {
        assertThat(answer("first", ONE, UNTYPED, HALF)).isEqualTo("numeric 1");
        assertThat(answer("first", UNTYPED)).isEqualTo("text 2");
        assertFails("42883", () -> answer("first", ONE, Scalars.constant(DataType.BOOLEAN, true)));
    }

    @Test
    void aVariadicParameterTakesOneArgumentOrMore() {
        assertThat(answer("arity", UNTYPED, NULL, UNTYPED)).isEqualTo("integer 3");
        assertThat(answer("first", ONE, NULL)).isEqualTo("integer null");
        assertFails("42883", () -> answer("arity"));
    }

    @Test
    void aStableFunctionIsNotComputedEarly() {
        assertThat(functions.call("zone", List.of()).isImmutable()).isFalse();
        assertThat(answer("zone")).isEqualTo("text Z");
    }

    @Test
    void aSetOrAnAggregateCannotStandWhereOneValueIsNeeded() {
        assertFails("42883", () -> answer("generate_series", ONE, ONE));
        assertFails("42883", () -> answer("sum", ONE));
    }

    @Test
    void aTableRefusesADuplicateAndLeavesItsBaseAlone() {
        assertThat(Functions.BUILT_IN.exists("second")).isFalse();
        assertThatThrownBy(() -> functions.extendedBy(
                        table -> table.immutable("lower", TEXT).refused("no")))
                .hasMessageContaining("declared twice");
    }

    @Test
    void theManualNamesEveryFunction() throws IOException {
        Set<String> words = new HashSet<>();
        for (String line : sqlManual()) words.addAll(quotedWords(line));
        assertThat(Functions.BUILT_IN.names().stream().filter(name -> name.matches("\\w+")))
                .isSubsetOf(words);
    }

    @Test
    void theManualListsNoFunctionThatIsMissing() throws IOException {
        Set<String> known = new HashSet<>(Functions.BUILT_IN.names());

        assertThat(functionTables().stream().flatMap(line -> quotedWords(line).stream()))
                .isNotEmpty()
                .isSubsetOf(known);
    }

    /** The last cell of each row under a heading "Functions", on the page of that name. */
    private static List<String> functionTables() throws IOException {
        List<String> cells = new ArrayList<>();
        boolean inTable = false;
        for (String line : Files.readAllLines(DOCS.resolve("sql/functions.md"))) {
            if (inTable && line.startsWith("| ")) cells.add(line.substring(line.lastIndexOf(" | ")));
            else inTable = line.startsWith("| ") && line.endsWith("| Functions |");
        }
        return cells;
    }

    private static List<String> sqlManual() throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.walk(DOCS)) {
            for (Path file : files.filter(
                            each -> DOCS.relativize(each).toString().matches("sql.*\\.md"))
                    .toList()) lines.addAll(Files.readAllLines(file));
        }
        return lines;
    }

    /** The first word of each piece of code. */
    private static List<String> quotedWords(String line) {
        return Pattern.compile("`(\\w*)[^`]*`")
                .matcher(line)
                .results()
                .map(match -> match.group(1))
                .filter(word -> !word.isEmpty())
                .toList();
    }
}
