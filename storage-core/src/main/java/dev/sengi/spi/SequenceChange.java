package dev.sengi.spi;

import dev.sengi.schema.DataType;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What a statement says of a sequence. Whatever it leaves out stays as it is, or for a new sequence has its default.
 *
 * @param options an empty value asks for the default: no limit, or a restart at the start. {@code CYCLE} is 1 or 0.
 * @param name the name for an identity's sequence, in place of the default
 */
public record SequenceChange(
        @Nullable DataType type,
        Map<Option, OptionalLong> options,
        @Nullable String name) {
    public static final SequenceChange NONE = new SequenceChange(null, Map.of(), null);

    public enum Option {
        START,
        RESTART,
        INCREMENT,
        MIN,
        MAX,
        CACHE,
        CYCLE
    }

    public SequenceChange {
        options = Map.copyOf(options);
    }

    public boolean has(Option option) {
        return options.containsKey(option);
    }

    /** The value given; else {@code whenEmpty} if the option is named without one; else {@code whenAbsent}. */
    public long get(Option option, long whenEmpty, long whenAbsent) {
        OptionalLong given = options.get(option);
        return given == null ? whenAbsent : given.orElse(whenEmpty);
    }
}
