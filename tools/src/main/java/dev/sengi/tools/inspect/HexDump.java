package dev.sengi.tools.inspect;

import dev.sengi.page.PageHeader;
import dev.sengi.tools.cli.Text;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** A page's fields as labelled hex. */
final class HexDump {
    private static final int BYTES_PER_LINE = 16;
    private static final HexFormat SPACED = HexFormat.ofDelimiter(" ");

    private HexDump() {}

    /** Prints each field's offset, bytes and label. A long field of zeros gets one line. */
    static void print(PageView page, PrintWriter out) {
        ByteBuffer bytes = page.bytes();
        if (bytes == null) return;
        byte[] copy = PageHeader.copyOf(bytes);
        for (PageFields.Field field : PageFields.of(page)) {
            boolean elided = field.length() > BYTES_PER_LINE
                    && bytes.slice(field.offset(), field.length()).equals(ByteBuffer.allocate(field.length()));
            int end = field.offset() + (elided ? BYTES_PER_LINE : field.length());
            String label = " # " + Text.printable(field.label()) + (elided ? ", all zeros" : "");
            for (int at = field.offset(); at < end; at += BYTES_PER_LINE) {
                String line = line(copy, at, Math.min(end, at + BYTES_PER_LINE));
                out.println(at == field.offset() ? "%-53s%s".formatted(line, label) : line);
            }
        }
    }

    private static String line(byte[] bytes, int from, int to) {
        return SPACED.toHexDigits((short) from) + "  " + SPACED.formatHex(bytes, from, to);
    }
}
