package dev.sengi.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.disk.Disk;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableDefinition;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a session leaves of its temporary objects when it cannot drop them itself. */
class TemporaryObjectsTest {
    private static final StoreOptions OPTIONS = new StoreOptions(true, false, 1 << 20, 32 << 10, 1 << 30, true, false);

    private static List<String> pageFiles(Disk disk) throws IOException {
        return disk.list().stream().filter(name -> name.endsWith(".pages")).toList();
    }

    private static void createScratch(Session session) {
        session.begin(Isolation.READ_COMMITTED, false);
        session.schema()
                .createTable(
                        TableDefinition.named(SchemaNames.qualify("pg_temp", "scratch"))
                                .column("id", DataType.INTEGER)
                                .identity("id")
                                .primaryKey("id"),
                        false);
        session.commit();
    }

    @Test
    void theyGoWithTheirSessionOrAtTheOpeningAfterACrash() throws IOException {
        SimulatedDisk disk = new SimulatedDisk(1);
        SimulatedDisk crashed;
        try (Store store = Engine.open(disk, OPTIONS)) {
            try (Session session = store.openSession();
                    Session other = store.openSession()) {
                createScratch(session);
                assertThat(other.catalog().objects())
                        .extracting(CatalogObject::name)
                        .containsExactly("public");
                assertThat(pageFiles(disk)).hasSize(3);
                crashed = disk.copy();
            }
            assertThat(pageFiles(disk)).containsExactly("1.pages");
        }
        try (Store store = Engine.open(crashed, OPTIONS)) {
            assertThat(pageFiles(crashed)).containsExactly("1.pages");
            assertThat(store.verify(finding -> {})).isZero();
        }
    }
}
