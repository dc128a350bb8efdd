package dev.sengi.inspect;

/**
 * What the control file says, and where the log ends that it leads to.
 *
 * @param checkpointLsn where recovery would start to redo
 * @param segmentBytes the size of each of the log's files
 */
public record ControlSummary(int formatVersion, long checkpointLsn, long logEndLsn, long segmentBytes) {}
