package dev.sengi.spi;

import dev.sengi.schema.DataType;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index's definition at one moment. Immutable. */
public interface IndexView {
    int id();

    String name();

    int fileId();

    int pageCount();

    IndexDefinition definition();

    IndexOptions options();

    IndexState state();

    List<DataType> keyTypes();

    /** The constraint that the index enforces, if any. */
    @Nullable
    UniqueKey constraint();
}
