package dev.sengi.sql.syntax;

/** Finds the semicolon that ends a statement: the first outside parentheses and a function's {@code begin atomic}. */
public final class StatementEnd {
    private static final int LONGEST_OPENING = 4;

    private int tokens;
    private boolean creates;
    private boolean routine;
    private boolean afterBegin;
    private int parentheses;
    private int blocks;

    static StatementEnd withinRoutine() {
        StatementEnd end = new StatementEnd();
        end.routine = true;
        return end;
    }

    /** Takes each of the statement's tokens in turn. */
    public boolean isAt(Token token) {
        if (tokens == 0) creates = token.is("create");
        if (tokens < LONGEST_OPENING) {
            routine |= creates && tokens % 2 == 1 && (token.is("function") || token.is("procedure"));
            tokens++;
        }
        if (token.is("(")) parentheses++;
        else if (token.is(")") && parentheses > 0) parentheses--;
        else if (routine && parentheses == 0) {
            if ((afterBegin && token.is("atomic")) || (blocks > 0 && token.is("case"))) blocks++;
            else if (blocks > 0 && token.is("end")) blocks--;
            afterBegin = token.is("begin");
        }
        return parentheses == 0 && blocks == 0 && token.is(";");
    }

    /** Whether the statement so far is a {@code create function} or a {@code create procedure}. */
    public boolean definesRoutine() {
        return routine;
    }
}
