package dev.sengi.archive.follow;

import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Envelope;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.Timeline;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.disk.WholeFile;
import dev.sengi.error.CorruptionException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;

/**
 * A piece that a follower's own log holds whole. It is saved from time to time in a file that has the form of an object,
 * whose fields are the timeline's number and ids and then these, and whose body is the place.
 *
 * @param promotedId the id of the timeline that the follower starts if it is promoted
 * @param location the archive's place
 */
record Position(Timeline timeline, long number, int checksum, long untilMicros, long promotedId, String location) {
    static final String FILE = "following";

    Position at(Piece piece) {
        return new Position(
                timeline,
                piece.header().number(),
                piece.object().checksum(),
                piece.header().untilMicros(),
                promotedId,
                location);
    }

    void write(Disk disk) throws IOException {
        byte[] bytes = Envelope.seal(
                        FILE,
                        location.getBytes(StandardCharsets.UTF_8),
                        timeline.number(),
                        timeline.databaseId(),
                        timeline.id(),
                        number,
                        checksum,
                        untilMicros,
                        promotedId)
                .bytes();
        WholeFile.write(disk, FILE, FILE + ".new", file -> file.write(0, bytes, 0, bytes.length));
    }

    /** For a directory that is a follower. */
    static Position read(Disk disk) throws IOException {
        try (DiskFile file = disk.open(FILE)) {
            byte[] bytes = new byte[(int) Math.min(1 << 16, file.length())];
            file.read(0, bytes, 0, bytes.length);
            Envelope saved = Envelope.open(FILE, bytes, 7);
            return new Position(
                    new Timeline((int) saved.field(0), saved.field(1), saved.field(2), 0),
                    saved.field(3),
                    (int) saved.field(4),
                    saved.field(5),
                    saved.field(6),
                    new String(saved.body(), StandardCharsets.UTF_8));
        } catch (NoSuchFileException | BadObjectException e) {
            throw new CorruptionException(
                    "The file `%s` in %s is missing or damaged. Follow the archive in a new directory."
                            .formatted(FILE, disk.location()),
                    e);
        }
    }
}
