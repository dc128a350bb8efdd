package dev.sengi.archive.restore;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.work.ReadAhead;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The pieces from a base's first on, each checked to continue the one before and to be of that base's history. */
public final class LogAfterBase implements AutoCloseable {
    private final Base base;
    private final ReadAhead<Fetched> pieces;
    private @Nullable Piece previous;

    /** A piece with its body, whose records the reader must check as it goes. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Fetched(Piece piece, byte[] log) {}

    public LogAfterBase(ArchiveReader reader, Base base, long lastNumber, boolean parallel) {
        this.base = base;
        this.pieces = new ReadAhead<>(base.firstPiece(), lastNumber + 1, parallel, number -> {
            Piece piece = reader.piece(base.timeline(), number);
            return new Fetched(piece, piece.object().body());
        });
    }

    public boolean hasNext() {
        return pieces.hasNext();
    }

    public Fetched next() throws IOException {
        Fetched fetched = pieces.next();
        Piece piece = fetched.piece();
        PieceHeader header = piece.header();
        String name = piece.object().name();
        if (header.runStart() != base.runStart())
            throw new BadObjectException(name, "follows a break in the log, and no whole base covers the time since");
        if (previous != null)
            piece.requireFollows(previous.object().checksum(), previous.header().toLsn());
        boolean fits = (previous != null || header.fromLsn() <= base.redoLsn())
                && (header.toLsn() <= base.redoLsn()
                        || header.number() > base.lastPiece()
                        || header.salt() == base.salt())
                && (header.number() != base.lastPiece()
                        || (piece.object().checksum() == base.lastChecksum() && header.toLsn() > base.redoLsn()));
        if (!fits) throw new BadObjectException(name, "belongs to another history than the base " + base.name());
        previous = piece;
        return fetched;
    }

    /** The last piece given, if the base is consistent by its end. */
    public @Nullable Piece reached() {
        return previous != null && previous.header().number() >= base.lastPiece() ? previous : null;
    }

    @Override
    public void close() {
        pieces.close();
    }
}
