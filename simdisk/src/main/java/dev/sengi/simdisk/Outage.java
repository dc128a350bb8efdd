package dev.sengi.simdisk;

/** A run of calls that fail, after which they work again. Guarded by the device's lock. */
final class Outage {
    private long callsBefore;
    private long failuresLeft;

    void plan(long nthCall, long failures) {
        callsBefore = nthCall - 1;
        failuresLeft = failures;
    }

    void cancel() {
        failuresLeft = 0;
    }

    /** Counts a call, and says whether it fails. */
    boolean strikes() {
        if (failuresLeft == 0 || callsBefore-- > 0) {
            return false;
        }
        failuresLeft--;
        return true;
    }
}
