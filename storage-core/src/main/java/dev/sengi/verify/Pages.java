package dev.sengi.verify;

import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageFile;
import dev.sengi.page.PageHeader;
import java.nio.ByteBuffer;

/** Reads whole pages for those who check them. */
public final class Pages {
    private Pages() {}

    /** A copy of a page whose checksum holds. */
    public static ByteBuffer copy(PageFile file, int number) {
        Page page = file.latchShared(number);
        try {
            return ByteBuffer.wrap(PageHeader.copyOf(page.bytes()));
        } finally {
            page.unlatchShared();
        }
    }

    /** A page reaches its file only after its log record, so a later one means that the log lost its end. */
    static void requireLogged(PageFile file, int number, ByteBuffer page, CheckScope scope) {
        if (PageHeader.lsn(page) > scope.logEnd().getAsLong())
            throw file.damaged(number, "it was changed at LSN " + PageHeader.lsn(page) + ", past the end of the log");
    }
}
