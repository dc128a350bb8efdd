package dev.sengi.statistics;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import dev.sengi.spi.ColumnStatistics;
import dev.sengi.spi.TableStatistics;
import dev.sengi.spi.TableView;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.nio.ByteBuffer;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One table's statistics as bytes. Counts are varints, shares are doubles, and values are text.
 *
 * <pre>
 * rows, pages, count of columns
 * each column: number, type's name, share of nulls, distinct values, average bytes,
 *              count of common values, each with its share; count of bounds, and each
 * </pre>
 */
final class StatisticsCodec {
    private StatisticsCodec() {}

    static byte[] encode(TableView table, TableStatistics statistics) {
        ByteWriter out = new ByteWriter();
        out.varint(statistics.rows());
        out.varint(statistics.pages());
        out.varint(statistics.columns().size());
        for (int i = 0; i < table.columns().size(); i++) {
            ColumnStatistics column = statistics.column(table, i);
            if (column == null) continue;
            DataType type = table.columns().get(i).type();
            out.varint(table.columnNumber(i));
            out.string(type.toString());
            out.i64(Double.doubleToLongBits(column.nullShare()));
            out.varint((long) column.distinct());
            out.varint(column.averageBytes());
            writeValues(column.commonValues(), type, out);
            for (double share : column.commonShares()) out.i64(Double.doubleToLongBits(share));
            writeValues(column.bounds(), type, out);
        }
        return out.toArray();
    }

    private static void writeValues(List<Object> values, DataType type, ByteWriter out) {
        out.varint(values.size());
        for (Object value : values) out.string(SqlTypes.of(type).erased().format(value, ZoneOffset.UTC));
    }

    /** Leaves out the columns that no longer fit the table. Null if the bytes make no sense. */
    static @Nullable TableStatistics decode(TableView table, byte[] bytes) {
        Map<Integer, DataType> types = new HashMap<>();
        for (int i = 0; i < table.columns().size(); i++)
            types.put(table.columnNumber(i), table.columns().get(i).type());
        try {
            ByteReader in = new ByteReader(ByteBuffer.wrap(bytes));
            long rows = in.varint();
            int pages = Math.toIntExact(in.varint());
            Map<Integer, ColumnStatistics> columns = new HashMap<>();
            for (int left = in.count(); left > 0; left--) {
                int number = Math.toIntExact(in.varint());
                ColumnStatistics column = readColumn(in, types.get(number));
                if (column != null) columns.put(number, column);
            }
            return rows < 0 || pages < 0 ? null : new TableStatistics(rows, pages, Map.copyOf(columns));
        } catch (RuntimeException senseless) {
            return null;
        }
    }

    private static @Nullable ColumnStatistics readColumn(ByteReader in, @Nullable DataType type) {
        String typeName = in.string();
        double nullShare = readShare(in);
        double distinct = Math.max(0, (double) in.varint());
        int averageBytes = Math.toIntExact(in.varint());
        List<String> common = readTexts(in);
        List<Double> shares = common.stream().map(each -> readShare(in)).toList();
        List<String> bounds = readTexts(in);
        if (type == null || !type.toString().equals(typeName) || bounds.size() == 1) return null;
        try {
            return new ColumnStatistics(
                    nullShare, distinct, averageBytes, parse(common, type), shares, parse(bounds, type));
        } catch (SengiException renamedLabel) {
            return null;
        }
    }

    private static double readShare(ByteReader in) {
        double share = Double.longBitsToDouble(in.i64());
        if (share >= 0 && share <= 1) return share;
        throw new IllegalArgumentException("no share: " + share);
    }

    private static List<String> readTexts(ByteReader in) {
        List<String> texts = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) texts.add(in.string());
        return texts;
    }

    private static List<Object> parse(List<String> texts, DataType type) {
        SqlType<Object> reader = SqlTypes.of(type).erased();
        return texts.stream()
                .map(text -> reader.parse(text, type, ZoneOffset.UTC))
                .toList();
    }
}
