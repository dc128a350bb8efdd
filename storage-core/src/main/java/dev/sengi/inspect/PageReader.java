package dev.sengi.inspect;

import static java.util.Objects.requireNonNull;

import dev.sengi.buffer.PageFile;
import dev.sengi.heap.HeapPage;
import dev.sengi.page.PageHeader;
import dev.sengi.verify.Damage;
import dev.sengi.verify.PageCheck;
import dev.sengi.verify.Pages;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads and judges the pages of one file, as they lie or as recovery would leave them. */
public final class PageReader implements AutoCloseable {
    private static final byte[] ZEROS = new byte[PageHeader.PAGE_BYTES];

    private final RelationFile relation;
    private final Outcomes outcomes;
    private final StoredPages stored;

    /** Null unless the log may hold later versions of the pages. */
    private final @Nullable PageFile redone;

    private final boolean showRecovered;
    private final int pageCount;

    /** Reads a file of a database. */
    public PageReader(Inspection inspection, RelationFile relation, boolean showRecovered) throws IOException {
        this.relation = relation;
        this.outcomes = inspection.outcomes();
        this.stored = new StoredPages(inspection.directory(), relation.file());
        this.redone = inspection.bytesToRedo() > 0 ? relation.recovered : null;
        this.showRecovered = showRecovered;
        this.pageCount = relation.recovered != null ? relation.recovered.pageCount() : countWritten();
    }

    /** Files grow in steps, so they may end in zeros that were never pages. */
    private int countWritten() {
        int count = stored.count();
        while (count > 0 && Arrays.equals(stored.read(count - 1), ZEROS)) count--;
        return count;
    }

    /** How many pages the file should have. */
    public int pageCount() {
        return pageCount;
    }

    /** Never fails on what the page holds. */
    public PageView read(int number) {
        byte[] bytes = stored.read(number);
        byte[] later = recovered(number);
        boolean behind = later != null && (bytes == null || !Arrays.equals(bytes, later));
        if (behind && showRecovered) return view(number, requireNonNull(later), null);
        if (bytes == null || Arrays.equals(bytes, ZEROS)) {
            String fault = bytes == null ? PageFile.MISSING : "it is all zeros";
            return new PageView(
                    relation,
                    outcomes,
                    number,
                    null,
                    behind ? null : fault,
                    behind ? "it is only in the log so far" : null);
        }
        int expected = PageHeader.storedChecksum(bytes);
        int computed = PageHeader.checksum(bytes, relation.fileId(), number);
        if (expected == computed) return view(number, bytes, behind ? "the log has later changes to it" : null);
        return new PageView(
                relation,
                outcomes,
                number,
                ByteBuffer.wrap(bytes),
                behind ? null : "it stores checksum %08x but its bytes give %08x".formatted(expected, computed),
                behind ? "it is torn, and recovery will mend it from the log" : null);
    }

    private byte @Nullable [] recovered(int number) {
        PageFile file = redone;
        if (file == null) return null;
        byte[] page = new byte[PageHeader.PAGE_BYTES];
        if (Damage.in(() -> Pages.copy(file, number).get(page)) != null) return null;
        PageHeader.seal(page, relation.fileId(), number);
        return page;
    }

    private PageView view(int number, byte[] bytes, @Nullable String remark) {
        ByteBuffer page = ByteBuffer.wrap(bytes);
        return new PageView(relation, outcomes, number, page, faultIn(page, number), remark);
    }

    private @Nullable String faultIn(ByteBuffer page, int number) {
        int kind = PageHeader.kind(page);
        boolean ofTree = kind == PageHeader.BTREE || kind == PageHeader.FREE;
        if (relation.kind() == RelationFile.Kind.INDEX && !ofTree) return "it is not an index page";
        if (!ofTree || relation.kind() == RelationFile.Kind.TABLE || relation.kind() == RelationFile.Kind.CATALOG)
            return PageCheck.ofHeap(new HeapPage(page), number, outcomes.ifComplete());
        return kind == PageHeader.FREE ? null : PageCheck.ofNode(page);
    }

    @Override
    public void close() throws IOException {
        stored.close();
    }
}
