package utilisp.repl.replay.recording;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.repl.record.RewrittenSite;

/**
 * The collector's calls in progress, with their variables. The JVM tells only their lines, so each
 * gets the values that its line reported last; in a recursion, those are the innermost call's.
 */
final class CallStacks {
  private static final String TOOLS = "utilisp.repl.";
  private static final int MAX_FRAMES = 12;

  private static final class Visit {
    final RewrittenSite firstSite;
    final boolean noted;
    List<String> names = List.of();
    int[] values = new int[0];
    @Nullable Object self;

    Visit(RewrittenSite firstSite, boolean noted) {
      this.firstSite = firstSite;
      this.noted = noted;
    }
  }

  private final Watchlist watchlist;
  private final Map<String, Map<Integer, Visit>> visits = new HashMap<>();

  CallStacks(Watchlist watchlist) {
    this.watchlist = watchlist;
  }

  /** Returns whether this begins a line of the watchlist. */
  @SuppressWarnings("ReferenceEquality") // Two sites of one line may be equal.
  boolean reach(RewrittenSite site, @Nullable Object self, int[] locals) {
    Map<Integer, Visit> lines = visits.computeIfAbsent(site.className(), name -> new HashMap<>());
    Visit visit = lines.get(site.line());
    if (visit == null) {
      visit = new Visit(site, watchlist.isNoted(site.className(), site.line()));
      lines.put(site.line(), visit);
    }
    visit.names = site.localNames();
    visit.values = locals;
    visit.self = self;
    return visit.noted && visit.firstSite == site;
  }

  /** The calls that lie between the recorder and whatever of ours is driving the heap. */
  List<Frame> capture() {
    return StackWalker.getInstance()
        .walk(calls -> collect(calls.map(StackWalker.StackFrame::toStackTraceElement).iterator()));
  }

  /** The same for the moment at which something was thrown. */
  List<Frame> of(Throwable failure) {
    return collect(List.of(failure.getStackTrace()).iterator());
  }

  private List<Frame> collect(Iterator<StackTraceElement> calls) {
    List<Frame> frames = new ArrayList<>();
    while (calls.hasNext() && frames.size() < MAX_FRAMES) {
      StackTraceElement call = calls.next();
      if (visits.containsKey(call.getClassName())) {
        frames.add(frameOf(call));
      } else if (!frames.isEmpty() && call.getClassName().startsWith(TOOLS)) {
        break;
      }
    }
    return frames;
  }

  private Frame frameOf(StackTraceElement call) {
    String className = call.getClassName();
    int line = Math.max(0, call.getLineNumber());
    Map<String, Integer> variables = new LinkedHashMap<>();
    Visit visit = Objects.requireNonNull(visits.get(className)).get(line);
    if (visit != null) {
      for (int i = 0; i < visit.values.length; i++) {
        variables.put(visit.names.get(i), visit.values[i]);
      }
      for (String path : watchlist.fieldsOf(className)) {
        if (follow(visit.self, path) instanceof Integer value) {
          variables.putIfAbsent(path, value);
        }
      }
    }
    String file = Objects.requireNonNullElse(call.getFileName(), className);
    return new Frame(className, call.getMethodName(), file, line, variables);
  }

  private static @Nullable Object follow(@Nullable Object self, String path) {
    Object holder = self;
    for (String name : path.split("\\.", -1)) {
      holder = holder == null ? null : field(holder, name);
    }
    return holder;
  }

  private static @Nullable Object field(Object holder, String name) {
    for (Class<?> type = holder.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name) && field.trySetAccessible()) {
          try {
            return field.get(holder);
          } catch (IllegalAccessException e) {
            throw new LinkageError("a field that was made accessible is not", e);
          }
        }
      }
    }
    return null;
  }
}
