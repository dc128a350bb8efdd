package dev.sengi.archive.format;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where objects lie. Numbers are padded, so that names sort as they do.
 *
 * <pre>
 * timelines/000001                            a timeline's header
 * 000001/log/00000004/000000041234            a piece, in a folder of 10,000
 * 000001/bases/000000041230-9f3c...           a base's manifest, named for its first piece
 * 000001/parts/000000041230-9f3c.../00000007  a part of that base
 * 000001/retired/000000041230-9f3c...         says since when that base is no longer offered
 * </pre>
 */
public final class ArchiveNames {
    public static final String TIMELINES = "timelines/";

    private static final int PIECES_PER_FOLDER = 10_000;
    private static final Pattern TIMELINE = Pattern.compile("timelines/([0-9]{6})");
    private static final Pattern PIECE = Pattern.compile("[0-9]{6}/log/[0-9]{8}/([0-9]{12})");
    private static final Pattern OF_BASE =
            Pattern.compile("[0-9]{6}/(?:bases|retired|parts)/([0-9]{12}-[0-9a-f]{16})(?:/[0-9]{8})?");

    private ArchiveNames() {}

    private static String padded(long number, int digits) {
        String text = Long.toString(number);
        return "0".repeat(Math.max(0, digits - text.length())) + text;
    }

    public static String timeline(int timeline) {
        return TIMELINES + padded(timeline, 6);
    }

    /** 0 for a name that is not a timeline's. */
    public static int timelineIn(String name) {
        Matcher parts = TIMELINE.matcher(name);
        return parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
    }

    public static String log(int timeline) {
        return padded(timeline, 6) + "/log/";
    }

    public static String piece(int timeline, long number) {
        return log(timeline) + padded(number / PIECES_PER_FOLDER, 8) + "/" + padded(number, 12);
    }

    /** 0 for a name that is not a piece's. */
    public static long pieceIn(String name) {
        Matcher parts = PIECE.matcher(name);
        return parts.matches() ? Long.parseLong(parts.group(1)) : 0;
    }

    /** What tells a base from the others of its timeline, and orders them. */
    public static String baseKey(long firstPiece, long distinction) {
        return padded(firstPiece, 12) + "-" + HexFormat.of().toHexDigits(distinction);
    }

    /** The key in the name of a manifest, a part or a retirement; empty for any other name. */
    public static String baseKeyIn(String name) {
        Matcher parts = OF_BASE.matcher(name);
        return parts.matches() ? parts.group(1) : "";
    }

    public static long firstPieceOf(String baseKey) {
        return Long.parseLong(baseKey, 0, baseKey.indexOf('-'), 10);
    }

    public static String bases(int timeline) {
        return padded(timeline, 6) + "/bases/";
    }

    public static String retired(int timeline) {
        return padded(timeline, 6) + "/retired/";
    }

    public static String parts(int timeline) {
        return padded(timeline, 6) + "/parts/";
    }

    public static String part(int timeline, String baseKey, long index) {
        return parts(timeline) + baseKey + "/" + padded(index, 8);
    }
}
