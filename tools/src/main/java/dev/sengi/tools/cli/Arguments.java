package dev.sengi.tools.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;

/** The process's arguments. Java decodes them by the locale, and replaces what it cannot decode without a word. */
public final class Arguments {
    private static final String REPLACEMENT = "\uFFFD";
    private static final String REMEDY = "Use UTF-8 and a locale for it, as in LC_ALL=C.UTF-8";

    private Arguments() {}

    /** Reads each garbled argument again as UTF-8, where the system keeps its bytes; or throws {@link UsageException}. */
    public static String[] repaired(String[] arguments) {
        String[] repaired = arguments.clone();
        for (int i = 0; i < arguments.length; i++) {
            if (!arguments[i].contains(REPLACEMENT)) continue;
            try {
                repaired[i] = original(arguments.length - i, arguments[i]);
            } catch (IOException e) {
                throw new UsageException("Argument %d (\"%s\") has bytes that cannot be read as text. %s."
                        .formatted(i + 1, Text.abbreviate(arguments[i], 60), REMEDY));
            }
        }
        return repaired;
    }

    private static String original(int fromEnd, String garbled) throws IOException {
        String all = Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1);
        List<String> words = List.of(all.split("\0", -1));
        int index = words.size() - 1 - fromEnd;
        // The launcher may have taken the arguments from a file instead.
        if (index < 0 || !ascii(words.get(index)).equals(ascii(garbled))) throw new CharacterCodingException();
        return UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(words.get(index).getBytes(ISO_8859_1)))
                .toString();
    }

    private static String ascii(String text) {
        return text.replaceAll("\\P{ASCII}", "");
    }

    /** The path of that name, if Java can spell it under the locale. */
    public static Path path(String name) {
        try {
            Path path = Path.of(name);
            if (path.isAbsolute() || !System.getProperty("user.dir").contains(REPLACEMENT)) return path;
            throw new CommandLine.TypeConversionException(
                    "Java cannot read the name of the current directory. " + REMEDY);
        } catch (InvalidPathException e) {
            throw new CommandLine.TypeConversionException(
                    "Java cannot use the name " + name + " (" + e.getReason() + "). " + REMEDY);
        }
    }
}
