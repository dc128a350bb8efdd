package dev.sengi.inspect;

import dev.sengi.btree.TreePage;
import dev.sengi.buffer.PageFile;
import dev.sengi.page.RowId;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.Finding;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.verify.Damage;
import dev.sengi.verify.PageCheck;
import dev.sengi.verify.Pages;
import dev.sengi.verify.Shown;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Asks an index which rows were on a table's damaged pages, so that they can be fetched from elsewhere. */
final class LostKeys {
    private static final int MAX_LISTED = 1000;

    private LostKeys() {}

    static void report(
            CompiledTable table, BitSet damagedPages, LongPredicate isAccountedFor, Consumer<Finding> losses) {
        CompiledIndex index = damagedPages.isEmpty() ? null : mostTelling(table);
        if (index == null) return;
        PageFile file = index.tree().file();
        RelationFile relation = new RelationFile(index.name(), RelationFile.Kind.INDEX, file.id(), table, index, file);
        List<String> keys = new ArrayList<>();
        AtomicLong count = new AtomicLong();
        for (int i = 0; i < file.pageCount(); i++) {
            int number = i;
            Damage.in(() -> {
                TreePage node = new TreePage(Pages.copy(file, number));
                int entries = node.isInTree() && node.level() == 0 ? PageCheck.entriesThatFit(node) : 0;
                for (int entry = 0; entry < entries; entry++) {
                    long rowId = node.rowId(entry);
                    if (RowId.page(rowId) < 0 || !damagedPages.get(RowId.page(rowId)) || isAccountedFor.test(rowId))
                        continue;
                    if (count.incrementAndGet() <= MAX_LISTED)
                        keys.add(TreeEntry.read(node, entry, relation).contents());
                }
            });
        }
        if (keys.isEmpty()) return;
        String more = count.get() > MAX_LISTED ? " and " + Shown.number(count.get() - MAX_LISTED) + " more" : "";
        losses.accept(new Finding(
                table.name(),
                PageFile.nameOf(table.fileId()),
                -1,
                "index %s names %s on the damaged pages, with (%s) = %s%s"
                        .formatted(
                                index.name(),
                                Shown.count(count.get(), "lost row"),
                                String.join(", ", index.keyNames()),
                                String.join(", ", keys),
                                more),
                "Some of them may have been deleted, or have moved to another page."));
    }

    /** The primary key, or else a unique index, or else any that holds every row. */
    private static @Nullable CompiledIndex mostTelling(CompiledTable table) {
        return table.allIndexes().stream()
                .filter(index -> index.state() == IndexState.VALID
                        && index.options().isOrdered()
                        && index.definition().predicate() == null)
                .min(Comparator.comparingInt(index -> {
                    UniqueKey key = index.constraint();
                    return key != null && key.primary() ? 0 : index.definition().unique() ? 1 : 2;
                }))
                .orElse(null);
    }
}
