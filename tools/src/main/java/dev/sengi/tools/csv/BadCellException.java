package dev.sengi.tools.csv;

/** A cell that is broken or ambiguous. The message goes after the cell's text, as in "is not a date". */
public final class BadCellException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BadCellException(String predicate) {
        super(predicate);
    }

    static BadCellException isNot(String what) {
        return new BadCellException("is not " + what + ". If it stands for no value, name it with --null");
    }
}
