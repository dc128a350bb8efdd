package dev.sengi.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sengi.inspect.ControlSummary;
import dev.sengi.inspect.Inspection;
import dev.sengi.inspect.PageReader;
import dev.sengi.inspect.PageView;
import dev.sengi.inspect.RelationFile;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.inspect.Remarks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/**
 * Writes the report as it reads the pages. The data sits in inert script elements: a few numbers for each page, which
 * the browser draws at once, and the pages' contents in compressed batches, each unpacked only when it is looked at.
 */
final class HtmlReport {
    private static final int BATCH_PAGES = 64;

    private final Inspection inspection;
    private final int valuePages;
    private final boolean recovered;
    private final List<Map<String, Object>> files = new ArrayList<>();
    private long pages;
    private long damagedPages;

    HtmlReport(Inspection inspection, int valuePages, boolean recovered) {
        this.inspection = inspection;
        this.valuePages = valuePages;
        this.recovered = recovered;
    }

    void writeTo(Writer html) throws IOException {
        String script = resource("report.js");
        html.write(resource("report.html")
                .replace("SCRIPT_HASH", sha256(script))
                .replace("STYLE", resource("report.css")));
        for (RelationFile relation : inspection.relations()) writeFile(relation, html);
        writeData(html, "database", toJson(this::writeDatabase));
        html.write("<script>" + script + "</script>\n</body>\n</html>\n");
    }

    private void writeFile(RelationFile relation, Writer html) throws IOException {
        try (PageReader reader = new PageReader(inspection, relation, recovered)) {
            for (int first = 0; first < reader.pageCount(); first += BATCH_PAGES) {
                List<PageView> batch = IntStream.range(first, Math.min(first + BATCH_PAGES, reader.pageCount()))
                        .mapToObj(reader::read)
                        .toList();
                String id = relation.fileId() + "-" + first / BATCH_PAGES;
                writeData(
                        html,
                        "map-" + id,
                        toJson(json ->
                                json.value(batch.stream().map(PageData::summary).toList())));
                writeData(
                        html,
                        "pages-" + id,
                        pack(toJson(json -> json.value(batch.stream()
                                .map(page -> PageData.contents(page, page.number() < valuePages))
                                .toList()))));
                damagedPages +=
                        batch.stream().filter(page -> page.fault() != null).count();
            }
            pages += reader.pageCount();
            Map<String, Object> file = new LinkedHashMap<>();
            file.put("id", relation.fileId());
            file.put("name", relation.name());
            file.put("kind", RelationFile.word(relation.kind()));
            file.put("file", relation.file());
            file.put("state", Objects.requireNonNullElse(relation.state(), ""));
            file.put("definition", relation.definition());
            file.put("pageCount", reader.pageCount());
            files.add(file);
        }
    }

    private void writeDatabase(JsonWriter json) throws IOException {
        ControlSummary control = inspection.control();
        json.beginObject()
                .field(
                        "name",
                        String.valueOf(inspection
                                .directory()
                                .toAbsolutePath()
                                .normalize()
                                .getFileName()))
                .field("state", inspection.state())
                .field("checkpoint", control == null ? null : control.checkpointLsn())
                .field("pageBytes", inspection.pageBytes())
                .field("batchPages", BATCH_PAGES)
                .field("valuePages", valuePages)
                .field("notes", notes())
                .field("damage", damage())
                .field("files", files)
                .end();
    }

    long pages() {
        return pages;
    }

    List<String> notes() throws IOException {
        return Remarks.pageNotes(inspection, recovered);
    }

    List<String> damage() {
        return Remarks.pageWarnings(inspection, damagedPages);
    }

    /** JsonWriter escapes {@code <}, and Base64 has none, so no stored text can end the element. */
    private static void writeData(Writer html, String id, String data) throws IOException {
        html.write("<script type=\"text/plain\" id=\"" + id + "\">" + data.strip() + "</script>\n");
    }

    private interface Content {
        void writeTo(JsonWriter json) throws IOException;
    }

    private static String toJson(Content content) throws IOException {
        StringWriter text = new StringWriter();
        content.writeTo(new JsonWriter(new PrintWriter(text)));
        return text.toString();
    }

    private static String pack(String json) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(json.getBytes(UTF_8));
        }
        return Base64.getEncoder().encodeToString(packed.toByteArray());
    }

    /** Browsers hash a script with its line ends made LF, whatever a checkout made of them. */
    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(HtmlReport.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        }
    }

    private static String sha256(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }
}
