package dev.sengi.disk;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;

/**
 * Memory outside the heap, mapped or allocated, that is given back at a known moment rather than by the collector.
 * Touching it afterwards may kill the JVM.
 */
public final class OffHeap {
    private static final int FIRST_JAVA_WITH_ARENAS = 22;
    private static final Source SOURCE = sourceForThisRuntime();

    private final ByteBuffer bytes;
    private final Runnable release;
    private final AtomicBoolean freed = new AtomicBoolean();

    private interface Source {
        OffHeap map(FileChannel channel, long position, int length) throws IOException;

        OffHeap allocate(int length);
    }

    private OffHeap(ByteBuffer bytes, Runnable release) {
        this.bytes = bytes;
        this.release = release;
    }

    public static OffHeap allocate(int length) {
        return SOURCE.allocate(length);
    }

    static OffHeap map(FileChannel channel, long position, int length) throws IOException {
        return SOURCE.map(channel, position, length);
    }

    public ByteBuffer slice(int offset, int length) {
        if (freed.get()) throw new IllegalStateException("the mapping is closed");
        return bytes.slice(offset, length);
    }

    /** Freeing again does nothing. */
    public void free() {
        if (freed.compareAndSet(false, true)) release.run();
    }

    /** Whichever means this Java offers without a flag or a warning. */
    private static Source sourceForThisRuntime() {
        try {
            return Runtime.version().feature() >= FIRST_JAVA_WITH_ARENAS ? new Arenas() : new Cleaners();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "This Java runtime cannot unmap files. Before Java 22, add the module jdk.unsupported.", e);
        }
    }

    private static final class Arenas implements Source {
        private final Class<?> arenaClass;
        private final Method newArena;
        private final Method closeArena;
        private final Method allocate;
        private final Method map;
        private final Method asByteBuffer;

        Arenas() throws ReflectiveOperationException {
            arenaClass = Class.forName("java.lang.foreign.Arena");
            newArena = arenaClass.getMethod("ofShared");
            closeArena = arenaClass.getMethod("close");
            allocate = arenaClass.getMethod("allocate", long.class);
            map = FileChannel.class.getMethod("map", MapMode.class, long.class, long.class, arenaClass);
            asByteBuffer = map.getReturnType().getMethod("asByteBuffer");
        }

        @Override
        public OffHeap map(FileChannel channel, long position, int length) throws IOException {
            try {
                return inNewArena(arena -> call(map, channel, MapMode.READ_ONLY, position, (long) length, arena));
            } catch (IllegalStateException e) {
                if (e.getCause() instanceof IOException cause) throw cause;
                throw e;
            }
        }

        @Override
        public OffHeap allocate(int length) {
            return inNewArena(arena -> call(allocate, arena, (long) length));
        }

        private OffHeap inNewArena(UnaryOperator<Object> newSegment) {
            Object arena = call(newArena, arenaClass);
            try {
                return new OffHeap(
                        (ByteBuffer) call(asByteBuffer, newSegment.apply(arena)), () -> call(closeArena, arena));
            } catch (RuntimeException | Error e) {
                call(closeArena, arena);
                throw e;
            }
        }
    }

    private static final class Cleaners implements Source {
        private final Object unsafe;
        private final Method clean;

        Cleaners() throws ReflectiveOperationException {
            Class<?> unsafeClass = Class.forName("sun.misc.Unsafe");
            Field instance = unsafeClass.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            unsafe = instance.get(null);
            clean = unsafeClass.getMethod("invokeCleaner", ByteBuffer.class);
        }

        @Override
        public OffHeap map(FileChannel channel, long position, int length) throws IOException {
            return owning(channel.map(MapMode.READ_ONLY, position, length));
        }

        @Override
        public OffHeap allocate(int length) {
            return owning(ByteBuffer.allocateDirect(length));
        }

        private OffHeap owning(ByteBuffer bytes) {
            return new OffHeap(bytes, () -> call(clean, unsafe, bytes));
        }
    }

    /** An exception of the method's becomes the cause of an {@code IllegalStateException}. */
    private static Object call(Method method, Object target, Object... arguments) {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error error) throw error;
            throw new IllegalStateException(method.getName() + " failed", e.getCause());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(method.getName() + " is out of reach", e);
        }
    }
}
