package utilisp.gc.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a case as Lisp. What no Lisp program can do has a made-up name that begins with
 * a percent sign. Lines are put together only when someone reads them.
 */
final class LispTranscript {
  private record Line(String format, List<Object> arguments) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, format, arguments.toArray());
    }
  }

  /** Read by another thread if the case hangs. */
  private final List<Line> lines = Collections.synchronizedList(new ArrayList<>());

  private final @Nullable CaseObserver observer;

  LispTranscript(@Nullable CaseObserver observer) {
    this.observer = observer;
  }

  void add(String format, Object... arguments) {
    Line line = new Line(format, List.of(arguments));
    lines.add(line);
    if (observer != null) {
      observer.operationStarting(line.toString());
    }
  }

  List<String> lines() {
    return List.copyOf(lines).stream().map(Line::toString).toList();
  }
}
