package dev.sengi.archive.format;

/**
 * One history of a database. The fields of its header are the last three components.
 *
 * @param number counts the archive's timelines from 1
 * @param id as in the control file of the directory that writes it
 * @param startedMicros when that directory first reached the archive
 */
public record Timeline(int number, long databaseId, long id, long startedMicros) {
    public Envelope seal() {
        return Envelope.seal(ArchiveNames.timeline(number), new byte[0], databaseId, id, startedMicros);
    }

    static Timeline open(int number, byte[] bytes) throws BadObjectException {
        Envelope envelope = Envelope.open(ArchiveNames.timeline(number), bytes, 3);
        return new Timeline(number, envelope.field(0), envelope.field(1), envelope.field(2));
    }

    void requireOwns(Envelope object) throws BadObjectException {
        if (object.field(0) != databaseId || object.field(1) != id)
            throw new BadObjectException(object.name(), "belongs to another database or timeline");
    }
}
