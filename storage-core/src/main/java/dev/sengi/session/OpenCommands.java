package dev.sengi.session;

import java.util.ArrayList;
import java.util.List;

/** The statements of one transaction that have not been closed, oldest first. */
public final class OpenCommands {
    private final List<TableCommand> open = new ArrayList<>();

    void add(TableCommand command) {
        open.add(command);
    }

    void remove(TableCommand command) {
        int index = open.lastIndexOf(command);
        if (index >= 0) open.remove(index);
    }

    void closeAfter(int command) {
        while (!open.isEmpty() && open.get(open.size() - 1).firstCommand > command)
            open.get(open.size() - 1).close();
    }

    /** No open statement reads as of, or can undo, one before this. */
    public int settledCommand() {
        return open.stream().mapToInt(TableCommand::oldestCommand).min().orElse(0);
    }

    public boolean isWriting(int tableId) {
        return open.stream().anyMatch(command -> command.isWriting(tableId));
    }
}
