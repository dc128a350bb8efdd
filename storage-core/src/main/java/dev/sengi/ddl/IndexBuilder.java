package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.access.Snapshots;
import dev.sengi.access.TableReader;
import dev.sengi.buffer.PageWriter;
import dev.sengi.expression.Context;
import dev.sengi.guard.Pacer;
import dev.sengi.schema.Statistics;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Transactions;
import dev.sengi.write.IndexWriter;

/** Starts one backend's index builds, and holds what they read and write through. */
public final class IndexBuilder {
    final TableReader reader;
    final Snapshots snapshots;
    final Transactions transactions;
    final IndexWriter indexes;
    final PageWriter pages;
    final Pacer pacer;
    final Context context;
    private final BuildProgress progress;

    public IndexBuilder(
            TableReader reader,
            Snapshots snapshots,
            Transactions transactions,
            IndexWriter indexes,
            PageWriter pages,
            Pacer pacer,
            Context context,
            BuildProgress progress) {
        this.reader = reader;
        this.snapshots = snapshots;
        this.transactions = transactions;
        this.indexes = indexes;
        this.pages = pages;
        this.pacer = pacer;
        this.context = context;
        this.progress = progress;
    }

    IndexBuild of(CompiledTable table, int indexId) {
        return new IndexBuild(this, table, requireNonNull(table.index(indexId)));
    }

    void report(String index, String phase, long done, long total) {
        progress.report(this, new Statistics.Build(index, phase, done, total));
    }

    void finishReport() {
        progress.finish(this);
    }
}
