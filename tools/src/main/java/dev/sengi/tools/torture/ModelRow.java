package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Command;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A row as the model keeps it. The long values are functions of a number, so they are checked at each read and need not
 * be remembered.
 *
 * @param code stored as a unique text, often long, so that few rows make a deep tree
 * @param seat unique at commit, in the main table
 * @param blobSeed stands for the bytes of a value that may span pages; 0 for none
 * @param number from an identity column
 */
record ModelRow(long id, int code, @Nullable Integer seat, long amount, int blobSeed, long number)
        implements Serializable {
    static final int ID = 0;
    static final int CODE = 1;
    static final int SEAT = 2;
    static final int AMOUNT = 3;
    static final int BLOB_SEED = 4;
    static final int BLOB = 5;
    static final int NUMBER = 6;

    static final List<Column> COLUMNS = List.of(
            Column.of("id", DataType.BIGINT),
            Column.of("code", DataType.TEXT).notNull(),
            Column.of("seat", DataType.INTEGER),
            Column.of("amount", DataType.BIGINT).notNull(),
            Column.of("blob_seed", DataType.INTEGER).notNull(),
            Column.of("blob", DataType.BYTEA).notNull(),
            Column.of("number", DataType.BIGINT).generated(Column.Identity.BY_DEFAULT, 1));

    /** Keys of one group share a long prefix, which keeps separators long; a leaf with two groups cannot shorten it. */
    private static final List<String> CODE_PREFIXES = IntStream.range(0, 23)
            .mapToObj(group -> group + "-".repeat(group % 4 * 300) + ":")
            .toList();

    private static final int MAX_SMALL_BLOB_BYTES = 400;
    private static final int MAX_LARGE_BLOB_BYTES = 30_000;
    private static final int ONE_LARGE_BLOB_IN = 24;

    /** Fails if the values do not belong together. */
    static ModelRow of(@Nullable Object[] values) {
        String code = (String) requireNonNull(values[CODE]);
        ModelRow row = new ModelRow(
                (Long) requireNonNull(values[ID]),
                Integer.parseInt(code, code.indexOf(':') + 1, code.indexOf(';'), 10),
                (Integer) values[SEAT],
                (Long) requireNonNull(values[AMOUNT]),
                (Integer) requireNonNull(values[BLOB_SEED]),
                (Long) requireNonNull(values[NUMBER]));
        if (!code.equals(textOf(row.code)) || !Arrays.equals((byte[]) values[BLOB], row.blob())) {
            throw new TortureFailure("a long value of " + row + " is not what was stored");
        }
        return row;
    }

    /** The values to insert, leaving the number to the engine. */
    @Nullable
    Object[] toInsert() {
        return new @Nullable Object[] {id, textOf(code), seat, amount, blobSeed, blob(), Command.DEFAULT};
    }

    @Nullable
    Object[] valuesOf(int[] columns) {
        @Nullable Object[] all = toInsert();
        @Nullable Object[] chosen = new Object[columns.length];
        Arrays.setAll(chosen, i -> all[columns[i]]);
        return chosen;
    }

    /** This row, with those columns taken from another. */
    ModelRow with(int[] columns, ModelRow other) {
        IntFunction<ModelRow> source = column -> Arrays.binarySearch(columns, column) >= 0 ? other : this;
        return new ModelRow(
                source.apply(ID).id,
                source.apply(CODE).code,
                source.apply(SEAT).seat,
                source.apply(AMOUNT).amount,
                source.apply(BLOB_SEED).blobSeed,
                number);
    }

    ModelRow numbered(long given) {
        return new ModelRow(id, code, seat, amount, blobSeed, given);
    }

    /** The number that stands for the value of an indexed column. */
    @Nullable
    Long keyAt(int column) {
        return switch (column) {
            case ID -> Long.valueOf(id);
            case CODE -> Long.valueOf(code);
            case SEAT -> seat == null ? null : Long.valueOf(seat);
            case AMOUNT -> Long.valueOf(amount);
            default -> throw new IllegalArgumentException("no index leads with column " + column);
        };
    }

    static String textOf(int code) {
        return CODE_PREFIXES.get(code % CODE_PREFIXES.size()) + code + ";" + ".".repeat(code % 3 * 200);
    }

    private byte[] blob() {
        if (blobSeed == 0) {
            return new byte[0];
        }
        SplittableRandom random = new SplittableRandom(blobSeed);
        boolean large = random.nextInt(ONE_LARGE_BLOB_IN) == 0;
        byte[] bytes = new byte[random.nextInt(large ? MAX_LARGE_BLOB_BYTES : MAX_SMALL_BLOB_BYTES)];
        random.nextBytes(bytes);
        if (random.nextBoolean()) {
            Arrays.fill(bytes, random.nextInt(bytes.length + 1), bytes.length, (byte) blobSeed); // Compressible.
        }
        return bytes;
    }
}
