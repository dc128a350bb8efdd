package dev.sengi.spi;

import org.jspecify.annotations.Nullable;

/**
 * Part of an index: the entries whose leading keys equal {@code equal}, and whose next key lies between the bounds.
 *
 * <p>Values are of the key's value class, though any of the three integer classes serves for any integer key. A null
 * in {@code equal} finds nulls. Bounds go by value, whichever way the key is ordered; null means no bound, and either
 * bound leaves out the nulls.
 */
@SuppressWarnings("ArrayRecordComponent") // Made once per look-up, and never compared.
public record KeyRange(
        @Nullable Object[] equal,
        @Nullable Object low,
        boolean lowInclusive,
        @Nullable Object high,
        boolean highInclusive) {
    public static final KeyRange ALL = equalTo();

    public static KeyRange equalTo(@Nullable Object... leadingKeys) {
        return new KeyRange(leadingKeys, null, false, null, false);
    }
}
