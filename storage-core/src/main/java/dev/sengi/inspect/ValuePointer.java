package dev.sengi.inspect;

import dev.sengi.type.LargeValue;

/**
 * What a tuple holds in place of a value that is stored out of line.
 *
 * @param type as SQL names it
 * @param storedBytes its length after compression
 */
public record ValuePointer(String type, int bytes, int storedBytes, RowAddress firstChunk) {
    static ValuePointer to(LargeValue value) {
        return new ValuePointer(
                value.kind().sqlName(), value.rawBytes(), value.storedBytes(), RowAddress.of(value.firstChunk()));
    }
}
