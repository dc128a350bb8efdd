package dev.sengi.archive;

import static java.util.Objects.requireNonNull;

import dev.sengi.archive.follow.Follower;
import dev.sengi.archive.follow.Seed;
import dev.sengi.archive.ship.Pacing;
import dev.sengi.archive.ship.Shipper;
import dev.sengi.archive.store.DirectoryStore;
import dev.sengi.archive.store.ObjectStore;
import dev.sengi.archive.store.ObjectStores;
import dev.sengi.disk.Disk;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.ArchiveOptions;
import dev.sengi.spi.ArchiveService;
import dev.sengi.spi.LogSource;
import dev.sengi.spi.StoreOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The service that the engine looks for. Tests and the torture rig make their own, and extend it to get at its parts. */
public class ArchiveProvider implements ArchiveService {
    private final Function<String, ObjectStore> stores;
    private final Pacing pacing;

    public ArchiveProvider() {
        this(ObjectStores::open, Pacing.USUAL);
    }

    public ArchiveProvider(Function<String, ObjectStore> stores, Pacing pacing) {
        this.stores = stores;
        this.pacing = pacing;
    }

    @Override
    public void requireWellFormed(ArchiveOptions options, String directory) {
        requireWellFormed(options.archive(), directory);
        requireWellFormed(options.followed(), directory);
    }

    private void requireWellFormed(@Nullable String place, String directory) {
        if (place == null) return;
        try (ObjectStore store = stores.apply(place)) {
            Path database = Path.of(directory).toAbsolutePath().normalize();
            if (store instanceof DirectoryStore && Path.of(store.location()).startsWith(database)) {
                throw new SengiException(
                        SqlState.INVALID_PARAMETER_VALUE,
                        "The archive " + store.location() + " lies within the database. Name a place on another disk.");
            }
        }
    }

    @Override
    public boolean holdsUnfinishedCopy(Disk disk) throws IOException {
        return Seed.isUnfinishedIn(disk);
    }

    @Override
    public Shipper ship(LogSource source, StoreOptions options) {
        return new Shipper(stores.apply(requireNonNull(options.archive().archive())), source, options, pacing);
    }

    @Override
    public Follower follow(Disk disk, StoreOptions options) {
        return new Follower(stores.apply(requireNonNull(options.archive().followed())), disk, options);
    }
}
