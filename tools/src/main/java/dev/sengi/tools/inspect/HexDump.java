package dev.sengi.tools.inspect;

import dev.sengi.page.PageHeader;
import dev.sengi.tools.cli.Text;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import net.openhft.chronicle.bytes.HexDumpBytes;

/**
 * A page's fields as labelled hex. Nothing else loads Chronicle Bytes, whose use of {@code Unsafe} draws a warning from
 * JDK 24 on.
 */
final class HexDump {
    private static final int BYTES_PER_LINE = 16;

    private HexDump() {}

    /** Prints each field's offset, bytes and label. A long field of zeros gets one line. */
    static void print(PageView page, PrintWriter out) {
        ByteBuffer bytes = page.bytes();
        if (bytes == null) return;
        byte[] copy = PageHeader.copyOf(bytes);
        HexDumpBytes dump = new HexDumpBytes().numberWrap(BYTES_PER_LINE);
        try {
            for (PageFields.Field field : PageFields.of(page)) {
                boolean elided = field.length() > BYTES_PER_LINE
                        && bytes.slice(field.offset(), field.length()).equals(ByteBuffer.allocate(field.length()));
                dump.clear();
                dump.writeHexDumpDescription(ascii(field.label()) + (elided ? ", all zeros" : ""));
                dump.write(copy, field.offset(), elided ? BYTES_PER_LINE : field.length());
                int offset = field.offset();
                for (String line : dump.toHexString().lines().toList()) {
                    out.println(HexFormat.of().toHexDigits((short) offset) + "  " + line.stripTrailing());
                    offset += BYTES_PER_LINE;
                }
            }
        } finally {
            dump.releaseLast();
        }
    }

    /** The dump keeps one byte for each character of a label. */
    private static String ascii(String label) {
        StringBuilder ascii = new StringBuilder();
        Text.printable(label)
                .chars()
                .forEach(c -> ascii.append(
                        c < 0x80
                                ? Character.toString(c)
                                : "\\u" + HexFormat.of().toHexDigits((char) c)));
        return ascii.toString();
    }
}
