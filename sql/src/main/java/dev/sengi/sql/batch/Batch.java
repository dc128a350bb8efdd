package dev.sengi.sql.batch;

import dev.sengi.type.ColumnVector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Up to {@link ColumnVector#BATCH_ROWS} rows as columns. Its maker uses it again for the next batch. */
abstract class Batch {
    /** The reader may narrow it. A batch that passes another's columns on may have that one's. */
    SelectionVector selection = new SelectionVector();

    private final List<Place> layout;
    private final @Nullable ColumnVector[] loaded;
    private final @Nullable ColumnVector[] own;

    Batch(List<Place> layout) {
        this.layout = layout;
        loaded = new ColumnVector[layout.size()];
        own = new ColumnVector[layout.size()];
    }

    /** It has values for the rows that are selected now, and must not be changed. */
    final ColumnVector column(int column) {
        ColumnVector vector = loaded[column];
        if (vector == null) loaded[column] = vector = load(column);
        return vector;
    }

    abstract ColumnVector load(int column);

    /** For when the batch turns to other rows. */
    final void forgetColumns() {
        Arrays.fill(loaded, null);
    }

    /** A vector to load the column into. */
    final ColumnVector own(int column) {
        ColumnVector vector = own[column];
        if (vector == null)
            own[column] = vector = new ColumnVector(layout.get(column).type());
        return vector;
    }

    /** The column as true in every row. */
    final ColumnVector allPresent(int column) {
        Arrays.fill(own(column).startLongs(0), 1);
        return own(column);
    }
}
