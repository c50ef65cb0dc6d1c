package utilisp.gc;

/**
 * One named step of a pause.
 *
 * @param name as in the collector's paper
 * @param count how many things it handled
 * @param unit what those are, in the plural
 * @param scansHeap whether it walked a space object by object
 */
public record Pass(String name, long nanos, long count, String unit, boolean scansHeap) {}
