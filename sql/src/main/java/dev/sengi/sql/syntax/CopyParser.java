package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.CopyOptions.Header;
import dev.sengi.sql.syntax.Token.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Reads one {@code copy}, from just after that word, with its options in either syntax. */
final class CopyParser {
    private static final Set<String> TEXT_OPTIONS =
            Words.set("format freeze delimiter null header quote escape encoding");
    private static final Set<String> COLUMN_OPTIONS = Words.set("force_quote force_not_null force_null");
    private static final List<String> CSV_OPTIONS =
            List.of("quote", "escape", "force_quote", "force_not_null", "force_null");

    private final Tokens in;
    private final QueryParser queries;
    private final Map<String, String> texts = new HashMap<>();

    /** An empty list stands for all columns. */
    private final Map<String, List<String>> columnLists = new HashMap<>();

    CopyParser(Tokens in, QueryParser queries) {
        this.in = in;
        this.queries = queries;
    }

    Statement statement(Supplier<Statement.Planned> planned) {
        if (in.at("(")) {
            Statement.Planned query = in.parenthesized(planned);
            in.expect("to");
            return new Statement.CopyQuery(query, endpointAndOptions(false));
        }
        if (in.at("binary")) put(texts, "format", in.take().text());
        String table = queries.tableName();
        List<String> columns = in.at("(") ? in.nameList() : List.of();
        boolean from = in.accept("from");
        if (!from && !in.accept("to")) throw in.expected("from or to");
        CopyOptions options = endpointAndOptions(from);
        if (!from) return new Statement.CopyTo(table, columns, options);
        Expr where = queries.where();
        return new Statement.CopyFrom(
                table,
                columns,
                options,
                where == null ? null : StoredExpressions.of(where, table, "the condition of COPY"));
    }

    private CopyOptions endpointAndOptions(boolean from) {
        if (in.at(Kind.STRING) || in.at("program")) {
            throw in.error(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "COPY with a file or a program is not supported; use STDIN or STDOUT, or sengi import or export");
        }
        if (!in.accept("stdin") && !in.accept("stdout")) throw in.expected(from ? "stdin" : "stdout");
        if (in.accept("using", "delimiters") || in.accept("delimiters")) put(texts, "delimiter", string());
        in.accept("with");
        if (in.at("(")) in.parenthesizedList(this::option);
        else while (!in.atStatementEnd() && !in.at("where")) oldOption();
        return options(from);
    }

    private String option() {
        String name = in.label();
        if (COLUMN_OPTIONS.contains(name)) {
            put(columnLists, name, name.equals("force_quote") && in.accept("*") ? List.of() : in.nameList());
        } else if (!TEXT_OPTIONS.contains(name)) {
            throw in.syntaxError("option \"" + name + "\" not recognized");
        } else if (!in.at(",") && !in.at(")")) {
            put(
                    texts,
                    name,
                    in.at(Kind.NUMBER) || in.at(Kind.STRING) ? in.take().text() : in.label());
        } else if (name.equals("header") || name.equals("freeze")) {
            put(texts, name, "true");
        } else {
            throw in.expected("a value for " + name);
        }
        return name;
    }

    private void oldOption() {
        if (in.at("csv") || in.at("binary")) put(texts, "format", in.take().text());
        else if (in.at("header") || in.at("freeze")) put(texts, in.take().text(), "true");
        else if (in.accept("force", "quote"))
            put(columnLists, "force_quote", in.accept("*") ? List.of() : in.list(in::name));
        else if (in.accept("force", "not", "null")) put(columnLists, "force_not_null", in.list(in::name));
        else if (in.accept("force", "null")) put(columnLists, "force_null", in.list(in::name));
        else if (in.atAny(TEXT_OPTIONS) && !in.at("format"))
            put(texts, in.take().text(), string());
        else throw in.expected("an option of COPY");
    }

    private String string() {
        in.accept("as");
        if (!in.at(Kind.STRING)) throw in.expected("a quoted string");
        return in.take().text();
    }

    private <T> void put(Map<String, T> options, String name, T value) {
        if (options.put(name, value) != null) throw in.syntaxError("conflicting or redundant options: " + name);
    }

    private CopyOptions options(boolean from) {
        boolean csv = isCsv();
        for (String name : CSV_OPTIONS) {
            if (!csv && (texts.containsKey(name) || columnLists.containsKey(name)))
                throw in.error(SqlState.FEATURE_NOT_SUPPORTED, "COPY " + name + " is available only in CSV mode");
        }
        for (String name : columnLists.keySet()) {
            if (name.equals("force_quote") == from)
                throw in.error(
                        SqlState.FEATURE_NOT_SUPPORTED, name + " is not available in COPY " + (from ? "FROM" : "TO"));
        }
        if (!texts.getOrDefault("encoding", "utf8").matches("(?i)utf-?8|unicode"))
            throw in.unsupported("COPY in an encoding other than UTF8");
        boolean unused = truth("freeze");

        char delimiter = character("delimiter", csv ? ',' : '\t');
        char quote = character("quote", '"');
        String nullText = texts.getOrDefault("null", csv ? "" : "\\N");
        if (delimiter == '\n' || delimiter == '\r' || nullText.contains("\n") || nullText.contains("\r"))
            throw invalid("the delimiter and the null text of COPY cannot hold a line ending");
        if (csv ? delimiter == quote : String.valueOf(delimiter).matches("[\\\\.a-z0-9]"))
            throw invalid("COPY delimiter cannot be \"" + delimiter + "\"");
        if (nullText.indexOf(delimiter) >= 0 || (csv && nullText.indexOf(quote) >= 0))
            throw in.error(
                    SqlState.FEATURE_NOT_SUPPORTED, "the null text of COPY cannot hold the delimiter or the quote");
        boolean quotesAll = List.of().equals(columnLists.get("force_quote"));
        boolean binary = "binary".equals(texts.get("format"));
        if (binary && (texts.containsKey("delimiter") || texts.containsKey("null") || header(from) != Header.NONE))
            throw in.syntaxError("cannot specify DELIMITER, NULL or HEADER in BINARY mode");
        return new CopyOptions(
                binary,
                csv,
                delimiter,
                nullText,
                header(from),
                quote,
                character("escape", quote),
                quotesAll ? null : columns("force_quote"),
                columns("force_not_null"),
                columns("force_null"));
    }

    private boolean isCsv() {
        String format = texts.getOrDefault("format", "text");
        if (!format.matches("text|csv|binary"))
            throw invalid("COPY format \"" + format + "\" not recognized; it takes text, csv or binary");
        return format.equals("csv");
    }

    private Header header(boolean from) {
        if (!"match".equalsIgnoreCase(texts.get("header"))) return truth("header") ? Header.PRESENT : Header.NONE;
        if (!from) throw in.unsupported("HEADER MATCH in COPY TO");
        return Header.MATCH;
    }

    private boolean truth(String name) {
        String value = texts.getOrDefault(name, "false");
        if (!value.matches("(?i)true|on|1|false|off|0")) throw in.syntaxError(name + " requires a Boolean value");
        return value.matches("(?i)true|on|1");
    }

    private char character(String name, char otherwise) {
        String value = texts.getOrDefault(name, String.valueOf(otherwise));
        if (value.length() != 1 || value.charAt(0) >= 0x80)
            throw in.error(SqlState.FEATURE_NOT_SUPPORTED, "COPY " + name + " must be a single one-byte character");
        return value.charAt(0);
    }

    private List<String> columns(String name) {
        return columnLists.getOrDefault(name, List.of());
    }

    private SengiException invalid(String message) {
        return in.error(SqlState.INVALID_PARAMETER_VALUE, message);
    }
}
