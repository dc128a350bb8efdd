package dev.sengi.txn;

/** What a row means for another that wants its unique key. */
public sealed interface Verdict {
    Verdict FREE = new Free();

    /** No conflict. */
    record Free() implements Verdict {}

    /** The given version holds the key. */
    record Taken(long rowId) implements Verdict {}

    /** That depends on how the rival ends. */
    record WaitFor(Rival rival) implements Verdict {}
}
