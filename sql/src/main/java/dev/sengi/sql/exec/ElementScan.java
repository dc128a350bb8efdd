package dev.sengi.sql.exec;

import dev.sengi.expression.Scalar;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.ElementTest;
import dev.sengi.spi.IndexView;
import java.util.ArrayList;
import java.util.List;

/** Reads the rows that a GIN index lists for some conditions. They may be too many, so the conditions are tested again. */
public final class ElementScan extends Node {
    /** An {@link ElementTest} whose value is computed at each opening. */
    public record Test(int key, String operator, Scalar value) {}

    private final StoredTable table;
    private final IndexView index;
    private final List<Test> tests;

    public ElementScan(Execution run, StoredTable table, IndexView index, List<Test> tests) {
        super(run);
        this.table = table;
        this.index = index;
        this.tests = tests;
    }

    @Override
    public RowSource open() {
        List<ElementTest> given = new ArrayList<>();
        for (Test test : tests) {
            Object value = run.value(test.value);
            if (value == null) return RowSource.EMPTY;
            given.add(new ElementTest(test.key, test.operator, value));
        }
        Cursor cursor = run.command().search(table.view(), index, given, table.wanted());
        return () -> table.advance(run, cursor);
    }
}
