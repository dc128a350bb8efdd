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
        int oldest = open.isEmpty() ? 0 : Integer.MAX_VALUE;
        for (int i = 0; i < open.size(); i++)
            oldest = Math.min(oldest, open.get(i).oldestCommand());
        return oldest;
    }

    public boolean isWriting(int tableId) {
        return open.stream().anyMatch(command -> command.isWriting(tableId));
    }
}
