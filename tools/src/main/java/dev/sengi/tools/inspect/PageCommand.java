package dev.sengi.tools.inspect;

import static java.util.Objects.requireNonNull;

import dev.sengi.inspect.Inspection;
import dev.sengi.inspect.PageReader;
import dev.sengi.inspect.PageView;
import dev.sengi.inspect.RelationFile;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.TextTable;
import dev.sengi.tools.cli.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sengi page}. */
@Command(
        name = "page",
        customSynopsis = {
            "sengi page [--hex] [--json] [--recovered] DB TABLE_OR_INDEX [N | N..M]",
            "       sengi page [--hex] [--json] [--recovered] FILE [N | N..M]"
        },
        description = {
            "Show the pages of a table or an index as they lie in its file.",
            "Without N, a line for each page. With N, its header and its tuples or entries."
        },
        footer = "%nExample:%n  sengi page shop.db customers 0%n  sengi page shop.db/3.pages 0..2 --hex")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class PageCommand implements Subcommand {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,10})(?:\\.\\.(\\d{1,10}))?");

    @Parameters(index = "0", paramLabel = "DB | FILE", description = "The database's directory, or one page file.")
    Path path;

    @Parameters(
            index = "1..2",
            arity = "0..2",
            paramLabel = "NAME, N",
            hideParamSyntax = true,
            description = "The table or index, and the pages, which count from 0.")
    List<String> words = new ArrayList<>();

    @Option(names = "--hex", description = "Show the bytes of every field, with its name.")
    boolean hex;

    @Option(names = "--recovered", description = "Show pages as recovery would leave them, if the log is ahead.")
    boolean recovered;

    @Mixin
    Output output;

    private int damagedPages;

    @Override
    public int run(Console console) throws IOException {
        boolean isFile = Files.isRegularFile(path);
        int fileId = isFile ? RelationFile.fileIdOf(String.valueOf(path.getFileName())) : 0;
        if (fileId < 0)
            throw new UsageException(path
                    + " is not a page file. Those have names like 3.pages, and the number is part of each checksum.");
        if (isFile && words.size() > 1)
            throw new UsageException("After a file comes only N or N..M. See `sengi page --help`.");
        try (Inspection inspection =
                Inspection.of(isFile ? requireNonNull(path.toAbsolutePath().getParent()) : path)) {
            RelationFile relation = isFile ? inspection.withFile(fileId) : named(inspection);
            List<String> range = words.subList(isFile ? 0 : 1, words.size());
            if (hex && range.isEmpty())
                throw new UsageException("--hex needs a page number, as in `sengi page DB TABLE 0 --hex`.");
            try (PageReader reader = new PageReader(inspection, relation, recovered)) {
                return show(inspection, relation, reader, range.isEmpty() ? null : range.get(0), console);
            }
        }
    }

    private RelationFile named(Inspection inspection) {
        if (!words.isEmpty()) return RelationNames.require(inspection, words.get(0));
        throw new UsageException(
                "Name a table or an index: " + UsageException.list(RelationNames.all(inspection)) + ".");
    }

    private int show(
            Inspection inspection, RelationFile relation, PageReader reader, @Nullable String range, Console console)
            throws IOException {
        IntStream numbers =
                range == null ? IntStream.range(0, reader.pageCount()) : parse(range, relation, reader.pageCount());
        Stream<PageView> pages = numbers.mapToObj(number -> counted(reader.read(number), range != null));
        JsonWriter json = output.begin(console);
        if (json != null) {
            json.field("name", relation.name())
                    .field("file", relation.file())
                    .name("pages")
                    .beginArray();
            pages.forEach(page -> PageJson.write(page, range != null, hex, json));
            json.end();
        } else if (range == null) {
            try (TextTable table = PageText.summaries(console.out())) {
                pages.forEach(page -> PageText.summarize(page, table));
            }
        } else {
            for (Iterator<PageView> rest = pages.iterator(); rest.hasNext(); ) {
                PageText.print(rest.next(), hex, console.out());
                if (rest.hasNext()) console.out().println();
            }
        }
        return Output.end(
                console,
                json,
                Remarks.pageNotes(inspection, recovered),
                Remarks.pageWarnings(inspection, damagedPages));
    }

    private PageView counted(PageView page, boolean withContents) {
        boolean damaged = page.fault() != null
                || (withContents
                        && (page.slots(true).stream().anyMatch(slot -> slot.fault() != null)
                                || page.entries().stream().anyMatch(entry -> entry.fault() != null)));
        if (damaged) damagedPages++;
        return page;
    }

    private static IntStream parse(String range, RelationFile relation, int pageCount) {
        Matcher parts = RANGE.matcher(range);
        if (!parts.matches())
            throw new UsageException("\"" + range + "\" is not a page number such as 0, or a range such as 0..3.");
        long first = Long.parseLong(parts.group(1));
        long last = parts.group(2) == null ? first : Long.parseLong(parts.group(2));
        if (last < first) throw new UsageException("The range " + range + " runs backwards.");
        if (first >= pageCount) {
            throw new UsageException("There is no page %s in %s: it has %s."
                    .formatted(
                            first,
                            relation.name(),
                            pageCount == 0 ? "none" : pageCount == 1 ? "only page 0" : "pages 0.." + (pageCount - 1)));
        }
        return IntStream.rangeClosed((int) first, (int) Math.min(last, pageCount - 1));
    }
}
