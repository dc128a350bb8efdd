package dev.sengi.expression;

/** What {@code nextval} and its kin do in one session. Sequences go by id. */
public interface SessionSequences {
    /** Finds a sequence by its name as SQL writes it; 42P01 if there is none. */
    int find(String writtenName);

    long next(int id);

    /** What {@link #next} last gave this session; 55000 if nothing. */
    long current(int id);

    /** As {@link #current}, for the sequence that was last used. */
    long last();

    void set(int id, long value, boolean called);

    /** Records a number that a serial or identity column took. */
    void noteTaken(int id, long value);

    /** Forgets all that the session has been given. */
    void forget();
}
