package dev.sengi.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.disk.Disk;
import dev.sengi.disk.Mapping;
import dev.sengi.disk.RealDisk;
import dev.sengi.error.SengiException;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableDefinition;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Another process that works on a database, and prints how it fared. */
public final class Child {
    private Child() {}

    static Process start(Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Xmx64m",
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName()));
        Arrays.stream(arguments).map(Object::toString).forEach(command::add);
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    /** All that the process printed, on either stream, once it has ended well. */
    static String outcome(Process process) throws IOException, InterruptedException {
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    public static void main(String[] arguments) throws IOException {
        Path directory = Path.of(arguments[1]);
        switch (arguments[0]) {
            case "open" -> System.out.print(tryToOpen(directory.toString()));
            case "race" -> {
                System.out.print('.');
                System.out.flush();
                System.in.readAllBytes(); // The starting gun.
                System.out.print(tryToCreateTable(directory, arguments[2]));
            }
            case "cut" -> System.out.print(readWhileCut(directory));
            case "heap" -> System.out.print(MemoryHog.readWithLittleHeap(directory));
            case "off-heap" -> System.out.print(MemoryHog.writeWithNoOffHeapMemory(directory));
            default -> throw new IllegalArgumentException(arguments[0]);
        }
    }

    /** Returns "opened", or the failure's SQLSTATE. */
    public static String tryToOpen(String directory) throws IOException {
        try {
            Bank.open(RealDisk.open(Path.of(directory), true)).close();
            return "opened";
        } catch (SengiException e) {
            return e.sqlState();
        }
    }

    private static String tryToCreateTable(Path directory, String name) throws IOException {
        try (Store store = Bank.open(RealDisk.open(directory, true));
                Session session = store.openSession()) {
            session.begin(Isolation.READ_COMMITTED, false);
            List<Column> columns = List.of(Column.of("id", DataType.BIGINT));
            session.schema().createTable(new TableDefinition(name, columns, List.of(), List.of()), false);
            session.commit();
            return name;
        } catch (SengiException e) {
            return e.sqlState();
        }
    }

    /** Cuts the table's file under its mapping, as a failing disk or a careless script would. */
    private static String readWhileCut(Path directory) throws IOException {
        Disk disk = RealDisk.open(directory, false);
        Path file = directory.resolve(Bank.fileOf(disk, Bank.TABLE));
        try (Store store = Bank.open(disk);
                RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
            Bank.audit(store);
            bytes.setLength(Mapping.BLOCK_BYTES);
            System.out.print(Bank.read(store, Bank.TABLE).size());
            return " rows";
        } catch (SengiException e) {
            return e.sqlState();
        }
    }
}
