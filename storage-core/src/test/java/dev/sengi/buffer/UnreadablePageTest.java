package dev.sengi.buffer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.page.PageHeader;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.wal.Log;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "A mapped file cannot be cut there.")
class UnreadablePageTest {
    /** Only compiled code goes on past a fault. */
    private static final int WARM_UP_COPIES = 60_000;

    private volatile int accepted;

    @Test
    void anEarlierCopyOfThePageDoesNotPassForIt(@TempDir Path directory) throws IOException, InterruptedException {
        SimulatedDisk disk = new SimulatedDisk(1);
        Log log = new Log(new Segments(disk, 1 << 16), 1, 0);
        PageFile file = new PageFile(1, disk, log, new BufferPool(log, 1 << 20), () -> {});
        byte[] page = PageHeader.copyOf(PageHeader.blank(PageHeader.HEAP));
        PageHeader.seal(page, 1, 0);
        try (RandomAccessFile stored =
                new RandomAccessFile(directory.resolve("page").toFile(), "rw")) {
            stored.write(page);
            ByteBuffer mapped = stored.getChannel().map(FileChannel.MapMode.READ_ONLY, 0, page.length);
            // A thread of its own, which takes the JVM's late error with it.
            Thread reader = new Thread(new FutureTask<>(() -> {
                for (int i = 0; i < WARM_UP_COPIES; i++) check(file, mapped, i);
                stored.setLength(0);
                check(file, mapped, WARM_UP_COPIES);
                return true;
            }));
            reader.setUncaughtExceptionHandler((thread, late) -> {});
            reader.start();
            reader.join();
        }
        assertThat(accepted).isEqualTo(WARM_UP_COPIES);
    }

    private void check(PageFile file, ByteBuffer mapped, int before) {
        file.checkedCopy(0, mapped);
        accepted = before + 1;
    }
}
