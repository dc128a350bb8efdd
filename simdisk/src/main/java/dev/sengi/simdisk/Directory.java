package dev.sengi.simdisk;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Names: as they are seen, as the medium holds them, and the changes that lie between the two. */
final class Directory {
    /** A creation has no {@code from}, and a deletion no {@code to}. */
    private record Move(
            Inode file, @Nullable String from, @Nullable String to) {
        void applyTo(Map<String, Inode> names) {
            names.values().remove(file);
            if (to != null) {
                names.put(to, file);
            }
        }
    }

    // Sorted, so that a seed draws the same fate for the same file.
    private final Map<String, Inode> visible = new TreeMap<>();
    private final Map<String, Inode> durable = new TreeMap<>();
    private final List<Move> unsynced = new ArrayList<>();

    List<String> names() {
        return List.copyOf(visible.keySet());
    }

    @Nullable
    Inode find(String name) {
        return visible.get(name);
    }

    boolean holds(Inode file) {
        return visible.containsValue(file);
    }

    long usedBytes() {
        return visible.values().stream().mapToLong(Inode::usedBytes).sum();
    }

    void move(Inode file, @Nullable String from, @Nullable String to) {
        Move move = new Move(file, from, to);
        move.applyTo(visible);
        unsynced.add(move);
    }

    void sync() {
        unsynced.forEach(move -> move.applyTo(durable));
        unsynced.clear();
    }

    /** A change that takes a name brings along the one that freed it, or a rename could lose its file. */
    Directory afterPowerCut(BooleanSupplier arrives, UnaryOperator<Inode> survivorOf) {
        List<Move> arrived = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (int i = unsynced.size() - 1; i >= 0; i--) {
            Move move = unsynced.get(i);
            if (taken.contains(move.from()) || arrives.getAsBoolean()) {
                arrived.add(0, move);
                if (move.to() != null) {
                    taken.add(move.to());
                }
            }
        }
        Directory left = new Directory();
        left.durable.putAll(durable);
        arrived.forEach(move -> move.applyTo(left.durable));
        left.durable.replaceAll((name, file) -> survivorOf.apply(file));
        left.visible.putAll(left.durable);
        return left;
    }

    Directory copy() {
        IdentityHashMap<Inode, Inode> copies = new IdentityHashMap<>();
        UnaryOperator<Inode> copyOf = file -> copies.computeIfAbsent(file, Inode::copy);
        Directory copy = new Directory();
        visible.forEach((name, file) -> copy.visible.put(name, copyOf.apply(file)));
        durable.forEach((name, file) -> copy.durable.put(name, copyOf.apply(file)));
        unsynced.forEach(move -> copy.unsynced.add(new Move(copyOf.apply(move.file()), move.from(), move.to())));
        return copy;
    }
}
