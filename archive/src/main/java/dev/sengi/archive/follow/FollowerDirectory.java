package dev.sengi.archive.follow;

import dev.sengi.disk.Disk;
import dev.sengi.disk.RealDisk;
import dev.sengi.recovery.ControlFile;
import java.io.IOException;
import java.nio.file.Path;

/** A follower's directory as seen from outside the process that may have it open. */
public final class FollowerDirectory {
    /** An empty file of this name asks that process to promote it. It deletes the file once it has, or has failed to. */
    static final String PROMOTION_FILE = "promote";

    private final Disk disk;

    public FollowerDirectory(Path directory) throws IOException {
        this.disk = RealDisk.open(directory, false);
    }

    public boolean isFollower() throws IOException {
        return disk.list().contains(ControlFile.NAME)
                && ControlFile.read(disk).lineage().following();
    }

    /** The place of the archive that it last followed. */
    public String archive() throws IOException {
        return Position.read(disk).location();
    }

    public void askForPromotion() throws IOException {
        disk.openOrCreate(PROMOTION_FILE).close();
    }

    public boolean isPromotionAsked() throws IOException {
        return disk.list().contains(PROMOTION_FILE);
    }

    public void withdrawRequest() throws IOException {
        disk.delete(PROMOTION_FILE);
    }
}
