package dev.sengi.disk;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;

/** Maps so that the memory can be given back at a known moment, by whichever means this Java offers silently. */
interface Mapper {
    int FIRST_JAVA_WITH_ARENAS = 22;

    record Region(ByteBuffer bytes, Runnable unmap) {}

    Region map(FileChannel channel, long position, int length) throws IOException;

    static Mapper forThisRuntime() {
        try {
            return Runtime.version().feature() >= FIRST_JAVA_WITH_ARENAS ? withArenas() : withCleaner();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "This Java runtime cannot unmap files. Before Java 22, add the module jdk.unsupported.", e);
        }
    }

    private static Mapper withArenas() throws ReflectiveOperationException {
        Class<?> arenaClass = Class.forName("java.lang.foreign.Arena");
        Method newArena = arenaClass.getMethod("ofShared");
        Method closeArena = arenaClass.getMethod("close");
        Method map = FileChannel.class.getMethod("map", MapMode.class, long.class, long.class, arenaClass);
        Method asByteBuffer = map.getReturnType().getMethod("asByteBuffer");
        return (channel, position, length) -> {
            Object arena = call(newArena, arenaClass);
            Runnable unmap = () -> call(closeArena, arena);
            try {
                Object segment = call(map, channel, MapMode.READ_ONLY, position, (long) length, arena);
                return new Region((ByteBuffer) call(asByteBuffer, segment), unmap);
            } catch (IllegalStateException e) {
                unmap.run();
                if (e.getCause() instanceof IOException cause) {
                    throw cause;
                }
                throw e;
            }
        };
    }

    private static Mapper withCleaner() throws ReflectiveOperationException {
        Class<?> unsafeClass = Class.forName("sun.misc.Unsafe");
        Field instance = unsafeClass.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        Object unsafe = instance.get(null);
        Method clean = unsafeClass.getMethod("invokeCleaner", ByteBuffer.class);
        return (channel, position, length) -> {
            ByteBuffer bytes = channel.map(MapMode.READ_ONLY, position, length);
            return new Region(bytes, () -> call(clean, unsafe, bytes));
        };
    }

    /** Whatever the method throws becomes the cause of an {@code IllegalStateException}. */
    private static Object call(Method method, Object target, Object... arguments) {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw new IllegalStateException(method.getName() + " failed", e.getCause());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(method.getName() + " is out of reach", e);
        }
    }
}
