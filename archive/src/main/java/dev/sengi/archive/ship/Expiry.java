package dev.sengi.archive.ship;

import dev.sengi.archive.format.ArchiveNames;
import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Envelope;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.Timeline;
import dev.sengi.archive.store.ObjectStore;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Deletes what no moment within the retention needs, in two steps. A base is first retired, so that no restore begins on
 * it. Only a grace later does it go, with the pieces before the next, so that those that have begun can finish. Its
 * retirement goes last, and so a crash leaves the rest to the next pass. A timeline's header and last piece stay for ever:
 * they keep its number taken and its writer fenced. Not thread-safe.
 */
final class Expiry {
    private final ObjectStore store;
    private final ArchiveReader reader;
    private final long retentionMicros;
    private final long graceMicros;
    /** By a manifest's name. */
    private final Map<String, Long> baseMoments = new HashMap<>();

    Expiry(ObjectStore store, Duration retention, Duration grace) {
        this.store = store;
        this.reader = new ArchiveReader(store);
        this.retentionMicros = TimeUnit.MICROSECONDS.convert(retention);
        this.graceMicros = TimeUnit.MICROSECONDS.convert(grace);
    }

    /** For a writer that is taking no base. Returns false, having deleted nothing, if the one given is not offered. */
    boolean run(Base newest, long now) throws IOException {
        Timeline own = newest.timeline();
        Bases bases = new Bases(own);
        if (!bases.offered.contains(newest.key())) return false;
        baseMoments.put(newest.name(), newest.micros());
        // The last base from before the retention gives the retention's first moments.
        int needed = 0;
        for (int i = 1; i <= bases.offered.indexOf(newest.key()); i++) {
            if (momentOf(own, bases.offered.get(i)) <= now - retentionMicros) needed = i;
        }
        bases.expire(needed, newest.firstPiece(), now);
        if (own.number() > 1) expireEarlierTimelines(own, now);
        return true;
    }

    /** One that is still being written is its own writer's business. */
    private void expireEarlierTimelines(Timeline own, long now) throws IOException {
        for (Timeline earlier : reader.timelines(damaged -> {})) {
            if (earlier.number() >= own.number() || own.startedMicros() > now - retentionMicros) break;
            Bases bases = new Bases(earlier);
            if (bases.offered.isEmpty() && bases.retired.isEmpty()) continue;
            long guess = bases.offered.isEmpty()
                    ? 0
                    : ArchiveNames.firstPieceOf(bases.offered.get(bases.offered.size() - 1));
            long lastNumber = reader.lastPieceNumber(earlier.number(), guess);
            Piece last = reader.soundPieceNear(earlier, lastNumber);
            if (last != null && last.header().untilMicros() <= now - retentionMicros)
                bases.expire(bases.offered.size(), last.header().number(), now);
        }
    }

    /** A base that cannot be read makes no other needless. */
    private long momentOf(Timeline timeline, String key) throws IOException {
        String name = ArchiveNames.bases(timeline.number()) + key;
        Long known = baseMoments.get(name);
        if (known != null) return known;
        try {
            long micros = reader.base(timeline, key).micros();
            baseMoments.put(name, micros);
            return micros;
        } catch (BadObjectException damaged) {
            return Long.MAX_VALUE;
        }
    }

    /** The keys of one timeline's bases, oldest first. */
    private final class Bases {
        final int timeline;
        final List<String> retired;
        final List<String> offered;

        Bases(Timeline of) throws IOException {
            timeline = of.number();
            retired = reader.baseKeys(ArchiveNames.retired(timeline));
            offered = new ArrayList<>(reader.baseKeys(ArchiveNames.bases(timeline)));
            offered.removeAll(retired);
        }

        /** Retires so many of the offered, and deletes those whose grace is over, but no piece from the one given on. */
        void expire(int count, long keptPiece, long now) throws IOException {
            for (String key : offered.subList(0, count)) retire(key, now);
            List<String> gone = new ArrayList<>();
            for (String key : retired) {
                if (!isPastGrace(key, now)) break;
                gone.add(key);
            }
            if (gone.isEmpty()) return;
            List<String> kept = new ArrayList<>(offered);
            kept.addAll(retired.subList(gone.size(), retired.size()));
            delete(gone, kept.stream().mapToLong(ArchiveNames::firstPieceOf).reduce(keptPiece, Math::min));
        }

        private void retire(String key, long now) throws IOException {
            Envelope retirement = Envelope.seal(ArchiveNames.retired(timeline) + key, new byte[0], now);
            store.create(retirement.name(), retirement.bytes());
        }

        private boolean isPastGrace(String key, long now) throws IOException {
            String name = ArchiveNames.retired(timeline) + key;
            byte[] bytes = store.read(name);
            try {
                return bytes != null && Envelope.open(name, bytes, 1).field(0) <= now - graceMicros;
            } catch (BadObjectException damaged) {
                // If this is interrupted, the base is whole, and offered until the next pass.
                store.delete(List.of(name));
                retire(key, now);
                return false;
            }
        }

        private void delete(List<String> gone, long firstKeptPiece) throws IOException {
            store.delete(
                    gone.stream().map(key -> ArchiveNames.bases(timeline) + key).toList());
            // Those of bases that were never finished go too.
            store.delete(store.list(ArchiveNames.parts(timeline), "").stream()
                    .filter(name -> {
                        String key = ArchiveNames.baseKeyIn(name);
                        return gone.contains(key)
                                || (!key.isEmpty() && ArchiveNames.firstPieceOf(key) < firstKeptPiece);
                    })
                    .toList());
            store.delete(reader.pieceNumbers(timeline, 0).stream()
                    .filter(number -> number < firstKeptPiece)
                    .map(number -> ArchiveNames.piece(timeline, number))
                    .toList());
            store.delete(gone.stream()
                    .map(key -> ArchiveNames.retired(timeline) + key)
                    .toList());
            gone.forEach(key -> baseMoments.remove(ArchiveNames.bases(timeline) + key));
        }
    }
}
