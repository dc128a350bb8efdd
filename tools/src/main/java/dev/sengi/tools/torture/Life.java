package dev.sengi.tools.torture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** One database, from its creation through a series of crashes. */
interface Life {
    /** Checks what the last crash left, works on it, and crashes it again. */
    void round(int number) throws IOException, InterruptedException;

    /** Checks what the last crash left, and clears it away. */
    void end() throws IOException;

    /** After a failure: keeps the database's files if it can, and says where. */
    Optional<Path> keepEvidence() throws IOException;
}
