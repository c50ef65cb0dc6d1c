package utilisp.repl.lab;

/** How one run of a program ended, and what it cost. */
public record RunFigures(
    int status,
    long runNanos,
    long pauses,
    long pauseMicros,
    long longestPauseMicros,
    long allocatedBytes,
    long heapBytes) {}
