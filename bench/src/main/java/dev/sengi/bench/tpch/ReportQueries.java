package dev.sengi.bench.tpch;

import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The queries' texts. TPC-H's come from its library, and are changed only where a database cannot read them. */
final class ReportQueries {
    static final List<String> TPCH =
            IntStream.rangeClosed(1, 22).mapToObj(number -> "q" + number).toList();

    private static final Map<String, String> SIMPLE_TEXTS = simpleTexts();
    static final List<String> SIMPLE = List.copyOf(SIMPLE_TEXTS.keySet());
    static final List<String> ALL =
            Stream.concat(TPCH.stream(), SIMPLE.stream()).toList();

    private static final Pattern DECIMAL_SUM = Pattern.compile("decimal '([\\d.]+)' ([-+]) decimal '([\\d.]+)'");

    private ReportQueries() {}

    private static Map<String, String> simpleTexts() {
        Map<String, String> texts = new LinkedHashMap<>();
        texts.put("count", "select count(*) from lineitem where l_quantity < 24 and l_discount > 0.045");
        texts.put(
                "group",
                "select l_shipmode, count(*), sum(l_extendedprice) from lineitem group by l_shipmode order by 1");
        texts.put("top-ten", """
                select l_orderkey, l_linenumber, l_extendedprice from lineitem
                order by l_extendedprice desc, l_orderkey, l_linenumber limit 10""");
        texts.put("join", """
                select o_orderpriority, count(*), sum(l_quantity) from orders join lineitem on l_orderkey = o_orderkey
                group by o_orderpriority order by 1""");
        texts.put("selective-join", """
                select count(*), sum(l_extendedprice)
                from lineitem join orders on o_orderkey = l_orderkey join customer on c_custkey = o_custkey
                where c_name = 'Customer#000000007'""");
        texts.put("not-in", "select count(*) from customer where c_custkey not in (select o_custkey from orders)");
        return texts;
    }

    static String text(String name, ReportEngine engine) {
        String simple = SIMPLE_TEXTS.get(name);
        if (simple != null) return simple;
        String[] statements = statements(name, engine);
        return statements[statements.length - 1];
    }

    /** The statement that makes the view which query 15 reads. */
    static String view(ReportEngine engine) {
        return statements("q15", engine)[0].replace("CREATE OR REPLACE", "CREATE");
    }

    private static String[] statements(String name, ReportEngine engine) {
        String text = inDialect(resource(name).replaceAll("(?m)^--.*$", ""), engine);
        return Stream.of(text.split(";", -1))
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .toArray(String[]::new);
    }

    private static String resource(String name) {
        try (InputStream in = TpchTable.class.getResourceAsStream("queries/" + name + ".sql")) {
            return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String inDialect(String text, ReportEngine engine) {
        if (engine == ReportEngine.SENGI || engine == ReportEngine.POSTGRES) return text;
        // SQLite's floating-point sum would miss the bound.
        String plain = DECIMAL_SUM
                .matcher(text)
                .replaceAll(sum -> new BigDecimal(sum.group(1))
                        .add(new BigDecimal(sum.group(2) + sum.group(3)))
                        .toPlainString())
                .replaceAll("date\\(('[\\d-]+')\\)", "DATE $1");
        if (engine != ReportEngine.SQLITE) return plain;
        return plain.replaceAll("(?i)DATE ('[\\d-]+') ([-+]) INTERVAL '(\\d+)' (\\w+)", "date($1, '$2$3 $4')")
                .replaceAll("DATE ('[\\d-]+')", "$1")
                .replaceAll("extract\\(YEAR FROM (\\w+)\\)", "cast(substr($1, 1, 4) AS integer)")
                .replace("count(o_orderkey)", "count(o_orderkey) AS c_count")
                .replace("(c_custkey, c_count)", "");
    }
}
