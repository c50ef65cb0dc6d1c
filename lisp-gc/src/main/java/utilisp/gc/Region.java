package utilisp.gc;

/**
 * A named stretch of a heap, for reports.
 *
 * @param start the first word address
 * @param end one past the last word address
 * @param usedWords words that are not free, whether their objects are live or not
 */
public record Region(String name, int start, int end, int usedWords) {}
