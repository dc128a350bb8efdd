package dev.sengi.tools.transfer;

import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.sql.syntax.Lexer;
import dev.sengi.sql.syntax.Token;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Finds the extensions that PostgreSQL needs for some definitions. Sengi has their types and functions built in. */
final class ExtensionSql {
    private static final Set<String> OF_PGCRYPTO = Set.of("digest", "hmac", "gen_random_bytes");

    private final Set<String> needed = new TreeSet<>();

    void note(String definition) {
        Lexer lexer = new Lexer(definition);
        for (Token token = lexer.next(); token.kind() != Token.Kind.END; ) {
            Token next = lexer.next();
            if (token.is("citext")) needed.add("citext");
            // That is a function's body.
            if (token.kind() == Token.Kind.STRING
                    && definition.charAt(token.start()) == '$'
                    && definition.startsWith("CREATE OR REPLACE")) note(token.text());
            if (token.kind() == Token.Kind.WORD && next.is("(")) {
                if (OF_PGCRYPTO.contains(token.text())) needed.add("pgcrypto");
                if (token.text().matches("uuid_(generate_v\\w+|ns_\\w+|nil)")) needed.add("\"uuid-ossp\"");
            }
            token = next;
        }
    }

    void note(TableView table) {
        table.columns().forEach(column -> note(SchemaSql.column(column)));
        table.constraints().forEach(constraint -> note(SchemaSql.addConstraint(table.shortName(), constraint)));
        for (IndexView index : table.indexes()) {
            if (index.constraint() == null) note(SchemaSql.createIndex(table.shortName(), index));
        }
    }

    List<String> statements() {
        return needed.stream()
                .map(name -> "create extension if not exists " + name + ";")
                .toList();
    }
}
