package dev.sengi.tools.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.StreamedValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A value's text form in small pieces, none of them empty. Each call reads the value anew. */
@FunctionalInterface
interface TextPieces {
    int PIECE_LENGTH = 4096;

    /** Tests the pieces in order, and stops at the first that passes. */
    boolean anyMatch(Predicate<String> test);

    default void forEach(Consumer<String> action) {
        anyMatch(piece -> {
            action.accept(piece);
            return false;
        });
    }

    static TextPieces of(String text) {
        return test -> {
            for (int at = 0; at < text.length(); at += PIECE_LENGTH) {
                if (test.test(text.substring(at, Math.min(text.length(), at + PIECE_LENGTH)))) return true;
            }
            return false;
        };
    }

    /** The first piece of a bytea is {@code \x}, and the others are hex digits. */
    static TextPieces of(StreamedValue value) {
        return test -> {
            try (InputStream in = value.open()) {
                return value.kind() == Kind.BYTEA ? test.test("\\x") || anyHex(in, test) : anyText(in, test);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    private static boolean anyHex(InputStream in, Predicate<String> test) throws IOException {
        byte[] piece = new byte[PIECE_LENGTH];
        for (int count = in.read(piece); count > 0; count = in.read(piece)) {
            if (test.test(HexFormat.of().formatHex(piece, 0, count))) return true;
        }
        return false;
    }

    private static boolean anyText(InputStream in, Predicate<String> test) throws IOException {
        Reader text = new InputStreamReader(in, UTF_8);
        char[] piece = new char[PIECE_LENGTH];
        for (int count = text.read(piece); count > 0; count = text.read(piece)) {
            if (test.test(new String(piece, 0, count))) return true;
        }
        return false;
    }
}
