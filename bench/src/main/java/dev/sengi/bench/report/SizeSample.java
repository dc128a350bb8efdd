package dev.sengi.bench.report;

import java.io.Serializable;

/** A database's size after some rows have passed through it. */
public record SizeSample(String line, long rowsPassed, double directoryMegabytes, double dataMegabytes)
        implements Serializable {}
