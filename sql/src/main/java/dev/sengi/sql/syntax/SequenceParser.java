package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import dev.sengi.spi.SequenceChange;
import dev.sengi.spi.SequenceChange.Option;
import dev.sengi.spi.Session;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the options of one sequence or identity. */
final class SequenceParser {
    private final Tokens in;
    private final Map<Option, OptionalLong> options = new EnumMap<>(Option.class);
    private @Nullable DataType type;
    private @Nullable String sequenceName;

    /** What follows {@code owned by}; empty for {@code none}. */
    private @Nullable List<String> owner;

    SequenceParser(Tokens in) {
        this.in = in;
    }

    /** Starts just after {@code create sequence}. */
    Statement create(boolean temporary) {
        boolean ifNotExists = in.accept("if", "not", "exists");
        String name = CreateTableParser.newName(in, temporary);
        while (!in.atStatementEnd()) sequenceOption();
        return new Statement.Define("CREATE SEQUENCE", List.of(name), session -> {
            String qualified = session.objects().nameToCreate(name);
            if (session.objects().createSequence(qualified, change(), ifNotExists)) setOwner(session, qualified);
        });
    }

    /** Reads the options of {@code alter sequence}. */
    Consumer<Session> alter(String name) {
        do {
            sequenceOption();
        } while (!in.atStatementEnd());
        return session -> {
            if (!change().equals(SequenceChange.NONE)) session.objects().alterSequence(name, change());
            setOwner(session, name);
        };
    }

    /** Reads the options of a new identity, if it has any. */
    SequenceChange identityOptions() {
        if (in.accept("(")) {
            do {
                if (in.accept("sequence", "name")) sequenceName = in.qualifiedName();
                else option();
            } while (!in.accept(")"));
        }
        return change();
    }

    SequenceChange change() {
        return new SequenceChange(type, options, sequenceName);
    }

    private void sequenceOption() {
        if (!in.accept("owned", "by")) {
            option();
            return;
        }
        if (owner != null) throw redundant();
        List<String> parts = new ArrayList<>(List.of(in.name()));
        while (in.accept(".")) parts.add(in.label());
        boolean none = parts.equals(List.of("none"));
        if (!none && parts.size() != 2 && parts.size() != 3)
            throw in.syntaxError("invalid OWNED BY option: give table.column or NONE");
        owner = none ? List.of() : parts;
    }

    private void setOwner(Session session, String sequence) {
        if (owner == null) return;
        if (owner.isEmpty()) session.objects().setSequenceOwner(sequence, null, "");
        else session.objects().setSequenceOwner(sequence, ObjectParser.tableOf(owner), owner.get(owner.size() - 1));
    }

    void option() {
        if (in.accept("as")) {
            if (type != null) throw redundant();
            type = new TypeParser(in).type();
        } else if (in.accept("start", "with") || in.accept("start")) put(Option.START, number());
        else if (in.accept("increment", "by") || in.accept("increment")) put(Option.INCREMENT, number());
        else if (in.accept("minvalue")) put(Option.MIN, number());
        else if (in.accept("maxvalue")) put(Option.MAX, number());
        else if (in.accept("cache")) put(Option.CACHE, number());
        else if (in.accept("cycle")) put(Option.CYCLE, OptionalLong.of(1));
        else if (in.accept("no", "cycle")) put(Option.CYCLE, OptionalLong.of(0));
        else if (in.accept("no", "minvalue")) put(Option.MIN, OptionalLong.empty());
        else if (in.accept("no", "maxvalue")) put(Option.MAX, OptionalLong.empty());
        else if (in.accept("restart"))
            put(
                    Option.RESTART,
                    in.accept("with") || in.at(Token.Kind.NUMBER) || in.at("-") || in.at("+")
                            ? number()
                            : OptionalLong.empty());
        else throw in.expected("an option of a sequence, such as start or increment");
    }

    private OptionalLong number() {
        return OptionalLong.of((Long) Values.parse(DataType.BIGINT, in.signedNumber()));
    }

    private void put(Option option, OptionalLong value) {
        if (options.put(option, value) != null) throw redundant();
    }

    private SengiException redundant() {
        return in.syntaxError("conflicting or redundant options");
    }
}
