package dev.sengi.archive.format;

import dev.sengi.archive.store.ObjectStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds and reads an archive's objects, and checks each. Thread-safe. */
public final class ArchiveReader {
    private final ObjectStore store;

    public ArchiveReader(ObjectStore store) {
        this.store = store;
    }

    public String location() {
        return store.location();
    }

    /** In order. One whose header is damaged is known by its pieces, if it has any; else it has 0 for its ids. */
    public List<Timeline> timelines(Consumer<BadObjectException> damage) throws IOException {
        List<Timeline> timelines = new ArrayList<>();
        TreeSet<Integer> listed = new TreeSet<>(Set.of(0));
        for (String name : store.list(ArchiveNames.TIMELINES, "")) listed.add(ArchiveNames.timelineIn(name));
        for (int number : listed) {
            if (number > 0) timelines.add(timeline(number, damage));
            // One whose header is lost must not be passed over for an older one.
            for (int next = number + 1;
                    !listed.contains(next) && !pieceNumbers(next, 0).isEmpty();
                    next++) timelines.add(timeline(next, damage));
        }
        return timelines;
    }

    private Timeline timeline(int number, Consumer<BadObjectException> damage) throws IOException {
        try {
            return Timeline.open(number, require(ArchiveNames.timeline(number)));
        } catch (BadObjectException e) {
            damage.accept(e);
            return timelineOfPieces(number);
        }
    }

    private Timeline timelineOfPieces(int number) throws IOException {
        for (long piece : pieceNumbers(number, 0)) {
            try {
                Piece first = Piece.open(number, piece, require(ArchiveNames.piece(number, piece)));
                return new Timeline(
                        number,
                        first.object().field(0),
                        first.object().field(1),
                        first.header().untilMicros());
            } catch (BadObjectException e) {
                // The next may be sound.
            }
        }
        return new Timeline(number, 0, 0, 0);
    }

    /** The numbers above that one, in order. */
    public List<Long> pieceNumbers(int timeline, long after) throws IOException {
        return store.list(ArchiveNames.log(timeline), after <= 0 ? "" : ArchiveNames.piece(timeline, after)).stream()
                .map(ArchiveNames::pieceIn)
                .filter(number -> number > 0)
                .toList();
    }

    /** The number of a timeline's last piece, or 0. It is quick if given one that is not much lower. */
    public long lastPieceNumber(int timeline, long guess) throws IOException {
        List<Long> numbers = pieceNumbers(timeline, guess - 1);
        if (numbers.isEmpty() && guess > 1) numbers = pieceNumbers(timeline, 0);
        return numbers.isEmpty() ? 0 : numbers.get(numbers.size() - 1);
    }

    public @Nullable Piece findPiece(Timeline timeline, long number) throws IOException {
        byte[] bytes = store.read(ArchiveNames.piece(timeline.number(), number));
        if (bytes == null) return null;
        Piece piece = Piece.open(timeline.number(), number, bytes);
        timeline.requireOwns(piece.object());
        return piece;
    }

    public Piece piece(Timeline timeline, long number) throws IOException {
        Piece piece = findPiece(timeline, number);
        if (piece == null) throw BadObjectException.missing(ArchiveNames.piece(timeline.number(), number));
        return piece;
    }

    /** The last sound piece among the few up to that number; null if none is. */
    public @Nullable Piece soundPieceNear(Timeline timeline, long number) throws IOException {
        for (long tried = number; tried > Math.max(0, number - 100); tried--) {
            try {
                return piece(timeline, tried);
            } catch (BadObjectException e) {
                // The one before may be sound.
            }
        }
        return null;
    }

    /** The keys of the bases in a folder of {@link ArchiveNames}, oldest first. */
    public List<String> baseKeys(String folder) throws IOException {
        return store.list(folder, "").stream()
                .map(ArchiveNames::baseKeyIn)
                .filter(key -> !key.isEmpty())
                .distinct()
                .toList();
    }

    /** The keys of the bases that have a manifest and are not retired, oldest first. */
    public List<String> offeredKeys(Timeline timeline) throws IOException {
        // In this order, since expiry deletes a manifest before its retirement.
        List<String> retired = baseKeys(ArchiveNames.retired(timeline.number()));
        List<String> keys = new ArrayList<>(baseKeys(ArchiveNames.bases(timeline.number())));
        keys.removeAll(retired);
        return keys;
    }

    /** Those of them whose manifests are sound. */
    public List<Base> offeredBases(Timeline timeline, Consumer<BadObjectException> damage) throws IOException {
        List<Base> bases = new ArrayList<>();
        for (String key : offeredKeys(timeline)) {
            try {
                bases.add(base(timeline, key));
            } catch (BadObjectException e) {
                damage.accept(e);
            }
        }
        return bases;
    }

    public Base base(Timeline timeline, String key) throws IOException {
        return Base.open(timeline, key, manifest(timeline, key));
    }

    /** What the base's checkpoint saved. */
    public byte[] state(Base base) throws IOException {
        return manifest(base.timeline(), base.key()).body();
    }

    private Envelope manifest(Timeline timeline, String key) throws IOException {
        return Base.envelope(timeline, key, require(ArchiveNames.bases(timeline.number()) + key));
    }

    public List<BasePart.Stretch> part(Base base, long index) throws IOException {
        String name = ArchiveNames.part(base.timeline().number(), base.key(), index);
        return BasePart.open(base.timeline(), name, require(name));
    }

    private byte[] require(String name) throws IOException {
        byte[] bytes = store.read(name);
        if (bytes == null) throw BadObjectException.missing(name);
        return bytes;
    }
}
