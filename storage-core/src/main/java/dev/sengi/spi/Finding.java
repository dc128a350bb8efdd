package dev.sengi.spi;

/**
 * One thing that the integrity checker found wrong.
 *
 * @param object the table or index
 * @param page -1 when the fault is not on one page
 */
public record Finding(String object, String file, int page, String problem, String remedy) {
    /** As in "pets (3.pages, page 0)". */
    public String place() {
        return object + " (" + file + (page < 0 ? "" : ", page " + page) + ")";
    }
}
