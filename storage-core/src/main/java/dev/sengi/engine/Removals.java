package dev.sengi.engine;

import dev.sengi.btree.TreePage;
import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.PageFiles;
import dev.sengi.page.LoggedChange;
import dev.sengi.page.PageHeader;
import dev.sengi.page.Rewrite;
import java.nio.ByteBuffer;
import java.util.List;

/** The question that a follower asks of each record that changes pages. When in doubt, the answer is yes. */
final class Removals {
    private Removals() {}

    /** Whether the changes may remove, or make everyone see, what differs between an older snapshot and a new one. */
    static boolean mayRemoveWhatASnapshotNeeds(List<LoggedChange> changes, PageFiles files) {
        int entriesGained = 0;
        for (LoggedChange logged : changes) {
            if (logged.change().keepsEveryVersion()) continue;
            if (!(logged.change() instanceof Rewrite rewrite)) return true;
            // Splits and merges only move entries between pages, and a new page replaces nothing.
            entriesGained += leafEntries(rewrite.content());
            PageFile file = files.get(logged.fileId());
            if (logged.pageNumber() >= file.pageCount()) continue;
            Page page = file.latchShared(logged.pageNumber());
            try {
                if (PageHeader.kind(page.bytes()) == PageHeader.HEAP) return true;
                entriesGained -= leafEntries(page.bytes());
            } finally {
                page.unlatchShared();
            }
        }
        return entriesGained < 0;
    }

    private static int leafEntries(ByteBuffer page) {
        TreePage node = new TreePage(page);
        return node.isInTree() && node.level() == 0 ? node.count() : 0;
    }
}
