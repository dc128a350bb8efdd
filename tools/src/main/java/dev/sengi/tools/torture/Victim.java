package dev.sengi.tools.torture;

import dev.sengi.disk.RealDisk;
import dev.sengi.engine.Engine;
import dev.sengi.spi.Store;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.file.Path;

/**
 * The process that is killed. It writes its journal to standard output, where each event is safe in the pipe before the
 * work goes on; the stream's header says that it is about to open the database.
 */
public final class Victim {
    private Victim() {}

    /** Takes the directory, the life's seed, the round, and the workload's seed if it is to do more than open. */
    public static void main(String[] arguments) throws IOException {
        Shape shape = Shape.of(Long.parseLong(arguments[1]), true);
        Thread orphanWatch = new Thread(Victim::dieWithParent, "orphan-watch");
        orphanWatch.start();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> die(failure));
        ObjectOutputStream out =
                new ObjectOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));
        out.flush();
        Store store = Engine.open(RealDisk.open(Path.of(arguments[0]), true), shape.options());
        if (arguments.length > 3) {
            Journal journal = new Journal(event -> send(out, event));
            Workload workload = new Workload(
                    store, shape, Long.parseLong(arguments[3]), Integer.parseInt(arguments[2]), journal, new Tally());
            workload.proveWritable();
            PauseRouter.runWithBackground(workload, () -> workload.run(Long.MAX_VALUE, () -> {}));
        } else {
            send(out, new Event.Flushed(0)); // Binds nothing, and shows that the kill came too late for recovery.
        }
    }

    private static void send(ObjectOutputStream out, Event event) {
        try {
            out.writeObject(event);
            out.reset();
            out.flush();
        } catch (IOException e) {
            die(e);
        }
    }

    /** Standard input ends only when the parent does. */
    private static void dieWithParent() {
        try {
            System.in.readAllBytes();
            Runtime.getRuntime().halt(1);
        } catch (IOException e) {
            die(e);
        }
    }

    private static void die(Throwable failure) {
        failure.printStackTrace(System.err);
        Runtime.getRuntime().halt(1);
    }
}
