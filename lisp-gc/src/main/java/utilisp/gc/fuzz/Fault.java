package utilisp.gc.fuzz;

/**
 * What went wrong in one run of a scenario.
 *
 * @param index of the operation; the last check counts as one more
 */
record Fault(int index, Throwable cause, LispTranscript transcript) {}
