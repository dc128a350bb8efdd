package dev.sengi.tools.csv;

import dev.sengi.tools.cli.UsageException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle how a file is laid out, where it does not show that itself. */
public final class FileOptions {
    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of a file without a byte-order mark.")
    @Nullable
    String encoding;

    @Option(names = "--separator", paramLabel = "CHAR", description = "What stands between cells: a character, or tab.")
    @Nullable
    String separator;

    @Option(names = "--header-line", paramLabel = "N", description = "The line that names the columns; 0 if none does.")
    @Nullable
    Long headerLine;

    @Option(names = "--pad-short-rows", description = "Read the cells that a row lacks at its end as null.")
    boolean padShortRows;

    /** Options with nothing given. */
    public FileOptions() {}

    /** The character that an option names as a separator. */
    public static char separatorNamed(String name) {
        if (name.equalsIgnoreCase("tab") || name.equals("\\t")) return '\t';
        if (name.length() != 1 || "\"\r\n".contains(name)) {
            throw new UsageException(
                    "--separator takes tab or one character other than a quote, not \"" + name + "\".");
        }
        return name.charAt(0);
    }

    @Nullable
    Charset charset() {
        try {
            return encoding == null ? null : Charset.forName(encoding);
        } catch (IllegalArgumentException e) {
            throw new UsageException("There is no encoding \"" + encoding
                    + "\". Common ones are UTF-8, UTF-16LE, windows-1252, windows-1251, GBK, Shift_JIS and EUC-KR.");
        }
    }
}
