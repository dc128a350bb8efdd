package dev.sengi.tools.cli;

/** How a command ends. */
public final class ExitStatus {
    /** The work is done, or its reader closed the pipe. */
    public static final int DONE = 0;

    /** Something is wrong with the data or the database. */
    public static final int FAULT = 1;

    /** An option, a path or a name is wrong. */
    public static final int WRONG_CALL = 2;

    private ExitStatus() {}
}
