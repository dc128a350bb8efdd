package dev.sengi.txn;

/** What a row means for another that wants its unique key. */
public sealed interface Verdict {
    Verdict FREE = new Free();
    Verdict UNCHECKED = new Unchecked();

    /** No conflict. */
    record Free() implements Verdict {}

    /** Telling would have taken long, so a deferrable key leaves it to its recheck. */
    record Unchecked() implements Verdict {}

    /** The given version holds the key. */
    record Taken(long rowId) implements Verdict {}

    /** That depends on how the rival ends. */
    record WaitFor(Blocker blocker) implements Verdict {}
}
