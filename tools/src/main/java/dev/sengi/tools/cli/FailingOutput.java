package dev.sengi.tools.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Throws write failures unchecked, so that they pass through the PrintWriter that would swallow them. */
final class FailingOutput extends OutputStream {
    private static final int FILE_TYPE_MASK = 0xF000;
    private static final int PIPE = 0x1000;

    private final OutputStream target;

    FailingOutput(OutputStream target) {
        this.target = target;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        try {
            target.write(bytes, offset, length);
        } catch (IOException e) {
            throw unchecked(e);
        }
    }

    @Override
    public void flush() {
        try {
            target.flush();
        } catch (IOException e) {
            throw unchecked(e);
        }
    }

    private RuntimeException unchecked(IOException e) {
        if (String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe") || isSystemPipe()) {
            return new ClosedPipeException(e);
        }
        return new FaultException("The output could not be written: " + e.getMessage() + ".", e);
    }

    /** The system words its errors in the user's language, so the message alone does not settle it. */
    private boolean isSystemPipe() {
        try {
            return target instanceof FileOutputStream file
                    && file.getFD().equals(FileDescriptor.out)
                    && ((int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE_MASK) == PIPE;
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException notUnix) {
            return false;
        }
    }
}
