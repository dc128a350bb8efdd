package dev.sengi.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class PrintingTest {
    private final StringWriter text = new StringWriter();
    private final PrintWriter out = new PrintWriter(text);

    @Test
    void controlsAreSpelledOut() {
        assertThat(Text.printable("é\033[31m\r\n\t\0" + (char) 0x9B + (char) 0x202E))
                .isEqualTo("é\\x1b[31m\\r\\n\\t\\x00\\x9b\\u202e");
    }

    @Test
    void numbersReadWell() {
        assertThat(List.of(Text.count(1, "row"), Text.count(32_527, "row"), Text.size(1023), Text.size(3 << 19)))
                .containsExactly("1 row", "32,527 rows", "1,023 bytes", "1.5 MB");
        assertThat(Text.abbreviate("😀😀😀", 2)).isEqualTo("😀😀...");
    }

    @Test
    void jsonIsSafeInAScriptElementAndOnATerminal() {
        new JsonWriter(out)
                .beginObject()
                .field("a\"", "</script>\\\n\033")
                .field("b", Arrays.asList(1, null, true, Double.NaN, new byte[] {10}, Map.of(), Path.of("x")))
                .end();
        assertThat(text.toString())
                .isEqualToNormalizingNewlines(
                        "{\"a\\\"\":\"\\u003c/script>\\\\\\n\\u001b\",\"b\":[1,null,true,\"NaN\",\"\\\\x0a\",{},\"x\"]}\n");
    }

    @Test
    void tablesLineUpByCellsOnTheScreen() {
        try (TextTable table = new TextTable(out, "name", "n", "note")) {
            table.row("象鼩象", 5, null);
            table.row("a\nb", 120, "x");
        }
        assertThat(text.toString().lines()).containsExactly("name      n  note", "象鼩象    5", "a\\nb    120  x");
    }

    @Test
    void theProgressBarShowsOnlyOnATerminalAndWipesItself() {
        String bar = "t [############------------] 50% 1,200 rows";
        assertThat(progress(Set.of(Console.Stream.ERR))).isEqualTo(bar + "\r" + " ".repeat(bar.length()) + "\r");
        assertThat(progress(Set.of())).isEmpty();
    }

    private static String progress(Set<Console.Stream> terminals) {
        var err = new ByteArrayOutputStream();
        Console console = new Console(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, terminals);
        AtomicLong nanos = new AtomicLong();
        try (ProgressBar bar = new ProgressBar(console, "t", "row", 10, nanos::get)) {
            bar.update(1, 1);
            nanos.set(1_000_000_000);
            bar.update(5, 1200);
            bar.update(6, 1300);
        }
        return err.toString(UTF_8);
    }
}
