package dev.sengi.sql.spill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.codec.ByteWriter;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.SqlTypes;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each collection against a plain one, with budgets that spill at once, midway and never. */
class SpillTest {
    private static final long SEED = 7;

    private final Random random = new Random(SEED);

    private static Key key(int value) {
        ByteWriter out = new ByteWriter();
        KeyCodec.encode(SqlTypes.INTEGER, value, false, false, out);
        return new Key(out);
    }

    private Object[] row(int number) {
        String text = "x".repeat(random.nextInt(200) == 0 ? 100_000 : random.nextInt(400));
        return new Object[] {number, null, new Object[] {text, new BigDecimal("1.50")}};
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100_000, Long.MAX_VALUE})
    void aQueueKeepsOrderWhileItIsFilledAndEmptied(long budget) {
        ArrayDeque<Object[]> expected = new ArrayDeque<>();
        try (RowQueue queue = new RowQueue(budget)) {
            for (int i = 0; i < 9000; i++) {
                if (random.nextInt(10) < (i % 3000 < 1500 ? 8 : 1)) {
                    Object[] row = row(i);
                    queue.add(row);
                    expected.add(row);
                } else {
                    assertThat(queue.poll()).as("seed %d", SEED).isEqualTo(expected.poll());
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100_000, Long.MAX_VALUE})
    void aTableFindsEveryRowOfAKeyAndNoOther(long budget) {
        Map<Integer, List<Object>> expected = new HashMap<>();
        try (RowTable table = new RowTable(budget)) {
            for (int i = 0; i < 2000; i++) {
                int value = random.nextInt(700);
                assertThat(table.contains(key(value))).as("seed %d", SEED).isEqualTo(expected.containsKey(value));
                table.add(key(value), row(i));
                expected.computeIfAbsent(value, absent -> new ArrayList<>()).add(i);
            }
            expected.forEach((value, numbers) -> {
                List<Object> found = new ArrayList<>();
                RowTable.Matches matches = table.find(key(value));
                for (Object[] row = matches.next(); row != null; row = matches.next()) found.add(row[0]);
                assertThat(found).as("seed %d", SEED).containsExactlyInAnyOrderElementsOf(numbers);
            });
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {20_000, 400_000, Long.MAX_VALUE})
    void aSorterGivesTheLowestRowsAndKeepsTiesInOrder(long budget) {
        for (int wanted : new int[] {0, 1, 300, 3000}) {
            List<RowSorter.Entry> expected = new ArrayList<>();
            try (RowSorter sorter = new RowSorter(budget, wanted, () -> {})) {
                for (int i = 0; i < 3000; i++) {
                    RowSorter.Entry entry = new RowSorter.Entry(key(random.nextInt(100) - 50), row(i));
                    expected.add(entry);
                    sorter.add(entry.key(), entry.row());
                }
                expected.sort(Comparator.comparing(RowSorter.Entry::key));
                for (RowSorter.Entry entry : expected.subList(0, wanted)) {
                    RowSorter.Entry actual = sorter.next();
                    assertThat(actual.key()).as("seed %d", SEED).isEqualTo(entry.key());
                    assertThat(actual.row()).as("seed %d", SEED).isEqualTo(entry.row());
                }
            }
        }
    }
}
