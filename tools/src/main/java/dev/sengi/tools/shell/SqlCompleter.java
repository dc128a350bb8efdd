package dev.sengi.tools.shell;

import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.Text;
import dev.sengi.type.Names;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Offers commands, key words and the database's own names; only tables where only a table fits. */
final class SqlCompleter implements Completer {
    private static final Set<String> BEFORE_TABLE =
            Set.of("from", "into", "join", "table", "truncate", "references", "\\d");
    private static final List<String> KEY_WORDS = List.of("""
            alter begin between bigint boolean bytea cascade check checkpoint column commit committed concurrently
            conflict constraint constraints create default deferrable deferred delete distinct drop exists explain
            foreign from generated group having identity immediate include index initially insert integer into
            isolation join left level like limit lock nothing null nulls numeric offset order primary references
            reindex release rename repeatable returning rollback savepoint select serial show table text timestamp
            timestamptz transaction truncate unique update using uuid vacuum values varchar where""".split("\\s+", -1));

    private final Session session;

    SqlCompleter(Session session) {
        this.session = session;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        String previous = line.wordIndex() == 0
                ? ""
                : line.words().get(line.wordIndex() - 1).toLowerCase(Locale.ROOT);
        Set<String> words = new TreeSet<>();
        if (line.word().startsWith("\\")) {
            words.addAll(Shell.COMMANDS);
        } else {
            boolean onlyTables = BEFORE_TABLE.contains(previous);
            if (!onlyTables) words.addAll(KEY_WORDS);
            for (TableView table : session.tables()) {
                words.add(Names.quote(table.name()));
                if (onlyTables) continue;
                table.columns().forEach(column -> words.add(Names.quote(column.name())));
                table.indexes().forEach(index -> words.add(Names.quote(index.name())));
            }
        }
        words.stream()
                .filter(word -> Text.printable(word).equals(word))
                .map(Candidate::new)
                .forEach(candidates::add);
    }
}
