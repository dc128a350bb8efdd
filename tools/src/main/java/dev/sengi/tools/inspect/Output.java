package dev.sengi.tools.inspect;

import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that all these commands share, and the ending of their output. */
public final class Output {
    @Option(names = "--json", description = "Print one JSON object instead of text.")
    boolean json;

    /** Opens the JSON object if that was asked for; else returns null. */
    public @Nullable JsonWriter begin(Console console) {
        return json ? new JsonWriter(console.out()).beginObject() : null;
    }

    /** Prints the notes and the damage met on the way, ends any JSON object, and returns the exit status. */
    public static int end(Console console, @Nullable JsonWriter json, List<String> notes, List<String> damage) {
        if (json != null) {
            json.field("notes", notes).field("damage", damage).end();
        } else {
            notes.forEach(note -> console.out().println("Note: " + Text.printable(note)));
            damage.forEach(fault -> console.out().println("Damage: " + Text.printable(fault)));
        }
        return damage.isEmpty() ? ExitStatus.DONE : ExitStatus.FAULT;
    }
}
