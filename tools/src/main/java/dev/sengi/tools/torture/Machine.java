package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.archive.ArchiveProvider;
import dev.sengi.archive.follow.Follower;
import dev.sengi.archive.ship.Pacing;
import dev.sengi.archive.ship.Shipper;
import dev.sengi.disk.Disk;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.ArchiveOptions;
import dev.sengi.spi.LogSource;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.SqlSession;
import org.jspecify.annotations.Nullable;

/** One process of the archive mode, from its start to its end: a disk, a way to the bucket, and perhaps a database. */
final class Machine {
    final SimulatedDisk disk;
    final SimulatedBucket.Connection connection;
    private @Nullable Store store;
    private @Nullable Shipper shipper;
    private @Nullable Follower follower;

    Machine(SimulatedDisk disk, SimulatedBucket bucket) {
        this.disk = disk;
        this.connection = bucket.new Connection(disk::hasPower);
    }

    void open(StoreOptions options, Pacing pacing) {
        ArchiveOptions archive = options.archive();
        ArchiveProvider provider = new ArchiveProvider(place -> connection, pacing) {
            @Override
            public Shipper ship(LogSource source, StoreOptions given) {
                shipper = super.ship(source, given);
                return shipper;
            }

            @Override
            public Follower follow(Disk directory, StoreOptions given) {
                follower = super.follow(directory, given);
                return follower;
            }
        };
        store = SharedStore.open(disk, options.withArchive(archive.withService(provider, archive.clock())));
    }

    Store store() {
        return requireNonNull(store);
    }

    SqlSession session() {
        return new SqlSession(store());
    }

    Shipper shipper() {
        return requireNonNull(shipper);
    }

    Follower follower() {
        return requireNonNull(follower);
    }

    boolean isAlive() {
        return connection.isAlive();
    }

    /** The commit that it holds, which has been verified too. */
    CommitTree.Commit check(CommitTree commits) {
        store().verify(finding -> {
            throw new TortureFailure("verify finds " + finding.place() + ": " + finding.problem());
        });
        try (SqlSession session = session()) {
            return commits.identify(session);
        }
    }

    /** Ends the process, and returns what its disk then holds. */
    SimulatedDisk crash(boolean powerCut) {
        connection.dieAt(0);
        SimulatedDisk left = powerCut ? disk.crash() : disk.kill();
        try {
            if (store != null) store.close();
        } catch (SengiException noPower) {
            // Closing only gives its memory back.
        }
        return left;
    }
}
