package dev.sengi.engine;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.error.SengiException;
import dev.sengi.spi.InMemory;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import org.junit.jupiter.api.Test;

/** Copying an in-memory database does not change how long it lasts. */
class MemoryCopyTest {
    @Test
    void oneThatIsNotToBeKeptEndsThoughItsLastUserLeftDuringACopy() {
        InMemory place = new InMemory("left during a copy", InMemory.DEFAULT_MAX_BYTES, false, null);
        Store user = SharedStore.connect(place, StoreOptions.DEFAULTS);
        Store copying = SharedStore.holdToCopy("left during a copy", place.maxBytes());
        user.close();
        copying.close();
        assertThatThrownBy(() -> SharedStore.connect(place, StoreOptions.DEFAULTS.mustExist()))
                .isInstanceOf(SengiException.class)
                .hasMessageContaining("There is no in-memory database");
    }
}
