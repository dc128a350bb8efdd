package dev.sengi.sql.exec;

import dev.sengi.sql.spill.Key;
import org.jspecify.annotations.Nullable;

/** Of each run of rows with equal keys, keeps the first: a {@code distinct on}. */
public final class FirstOfEach extends Node {
    private final Node input;
    private final KeyMaker keys;

    public FirstOfEach(Node input, KeyMaker keys) {
        super(input.run, input);
        this.input = input;
        this.keys = keys;
    }

    @Override
    public RowSource open() {
        RowSource rows = input.open();
        return new RowSource() {
            private @Nullable Key last;

            @Override
            public boolean next() {
                while (rows.next()) {
                    run.session().checkCancelled();
                    Key key = keys.make();
                    if (key.equals(last)) continue;
                    last = key;
                    return true;
                }
                return false;
            }
        };
    }
}
