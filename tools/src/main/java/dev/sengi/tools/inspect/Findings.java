package dev.sengi.tools.inspect;

import dev.sengi.spi.Finding;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Text;
import java.io.PrintWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Prints findings as they come, as lines or as the members of a JSON array, and counts them. */
public final class Findings implements Consumer<Finding> {
    private final PrintWriter out;
    private final @Nullable JsonWriter json;
    private long count;

    /** Writes JSON if a writer is given, which must be inside an array. */
    public Findings(PrintWriter out, @Nullable JsonWriter json) {
        this.out = out;
        this.json = json;
    }

    static String line(Finding finding) {
        return (finding.place() + ": " + Text.sentence(finding.problem()) + " " + finding.remedy()).strip();
    }

    @Override
    public void accept(Finding finding) {
        count++;
        if (json == null) {
            out.println(Text.printable(line(finding)));
            return;
        }
        json.beginObject()
                .field("object", finding.object())
                .field("file", finding.file())
                .field("page", finding.page() < 0 ? null : finding.page())
                .field("problem", finding.problem())
                .field("remedy", finding.remedy())
                .end();
    }

    /** How many there have been. */
    public long count() {
        return count;
    }
}
