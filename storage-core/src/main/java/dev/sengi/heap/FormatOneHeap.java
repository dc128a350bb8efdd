package dev.sengi.heap;

import dev.sengi.page.FieldVisitor;
import dev.sengi.page.PageHeader;
import dev.sengi.page.RowId;
import java.nio.ByteBuffer;

/**
 * Where a heap page of format 1 differs. Its slots begin at offset 20 and its tuples leave no holes. A tuple's header is:
 *
 * <pre>
 * offset  bytes  field (big-endian, unsigned)
 *      0     12  xmin and xmax, as in Tuple
 *     12      6  the next version's address; all ones for none
 *     18      4  command
 *     22      4  the deleter's command in format 1, which nothing reads
 *     26      1  flags
 * </pre>
 */
final class FormatOneHeap {
    static final int PAGE_HEADER_BYTES = 20;
    static final int TUPLE_HEADER_BYTES = 27;
    static final int COMMAND_OFFSET = 18;
    static final int FLAGS_OFFSET = 26;
    private static final int NEXT_OFFSET = 12;
    private static final int CMAX_OFFSET = 22;

    private FormatOneHeap() {}

    static boolean is(ByteBuffer page) {
        return PageHeader.kind(page) == PageHeader.FORMAT_ONE_HEAP;
    }

    static long next(ByteBuffer page, int at) {
        return Tuple.u48(page, at + NEXT_OFFSET);
    }

    static void setNextAndFlags(ByteBuffer page, int at, long next, int flags) {
        Tuple.putU48(page, at + NEXT_OFFSET, next);
        page.put(at + FLAGS_OFFSET, (byte) flags);
    }

    static void describe(ByteBuffer page, int at, String name, String next, String flags, FieldVisitor fields) {
        fields.visit(name + " next", at + NEXT_OFFSET, RowId.BYTES, next);
        fields.visit(name + " cmin", at + COMMAND_OFFSET, Integer.BYTES, page.getInt(at + COMMAND_OFFSET));
        fields.visit(name + " cmax", at + CMAX_OFFSET, Integer.BYTES, page.getInt(at + CMAX_OFFSET));
        fields.visit(name + " flags", at + FLAGS_OFFSET, 1, flags);
    }
}
