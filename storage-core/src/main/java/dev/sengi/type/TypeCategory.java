package dev.sengi.type;

/** PostgreSQL's groups of types. Implicit casts and the choice among overloads stay within one. */
public enum TypeCategory {
    ARRAY('A'),
    BOOLEAN('B'),
    DATETIME('D'),
    ENUM('E'),
    NETWORK('I'),
    NUMBER('N'),
    PSEUDO('P'),
    STRING('S'),
    TIMESPAN('T'),
    OTHER('U');

    private final char letter;

    TypeCategory(char letter) {
        this.letter = letter;
    }

    /** As {@code pg_type.typcategory} has it. */
    public char letter() {
        return letter;
    }
}
