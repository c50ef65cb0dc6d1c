package utilisp.repl.record;

import java.util.List;

/**
 * A call, or a store into an array, in rewritten code.
 *
 * @param className the binary name
 * @param line 0 if the class file has no line numbers
 * @param localNames the {@code int} variables that are in scope there
 */
public record RewrittenSite(String className, String method, int line, List<String> localNames) {}
