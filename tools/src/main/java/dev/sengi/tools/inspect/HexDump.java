package dev.sengi.tools.inspect;

import dev.sengi.inspect.LabelledField;
import dev.sengi.inspect.PageView;
import dev.sengi.tools.cli.Text;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.HexFormat;

/** A page's fields as labelled hex. */
final class HexDump {
    private static final int BYTES_PER_LINE = 16;
    private static final HexFormat SPACED = HexFormat.ofDelimiter(" ");

    private HexDump() {}

    /** Prints each field's offset, bytes and label. A long field of zeros gets one line. */
    static void print(PageView page, PrintWriter out) {
        for (LabelledField field : page.fields()) {
            byte[] bytes = page.bytesOf(field);
            boolean elided = bytes.length > BYTES_PER_LINE && Arrays.equals(bytes, new byte[bytes.length]);
            int end = elided ? BYTES_PER_LINE : bytes.length;
            String label = " # " + Text.printable(field.label()) + (elided ? ", all zeros" : "");
            for (int at = 0; at < end; at += BYTES_PER_LINE) {
                String line = SPACED.toHexDigits((short) (field.offset() + at)) + "  "
                        + SPACED.formatHex(bytes, at, Math.min(end, at + BYTES_PER_LINE));
                out.println(at == 0 ? "%-53s%s".formatted(line, label) : line);
            }
        }
    }
}
