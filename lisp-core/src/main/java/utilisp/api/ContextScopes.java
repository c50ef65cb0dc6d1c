package utilisp.api;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import javax.script.Bindings;
import javax.script.ScriptContext;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * The scopes of one evaluation, but for the Lisp's own variables. Their entries are bound while the
 * script runs, and what it assigns to them is stored back, even if it fails.
 *
 * <p>If the engine scope is not the Lisp's own, every other assignment goes there too. Assignments
 * cannot be watched, so the variables are compared afterwards with a snapshot, and put back.
 *
 * <p>Only {@link #around} runs on the Lisp's thread: the caller may hold a lock on its bindings.
 */
final class ContextScopes {
  private record Given(Bindings home, @Nullable Object value) {}

  private final Map<String, Given> given = new HashMap<>();

  /** Null if the engine scope is the Lisp's own variables. */
  private final @Nullable Bindings otherEngineScope;

  /** Whether those are one of the scopes at all, and so may be assigned. */
  private final boolean showsOwn;

  /** The lists, vectors and tables that scripts have stored, and which they may go on changing. */
  private final Set<Object> stored;

  private final Map<String, @Nullable Object> assigned = new HashMap<>();
  private final List<String> unbound = new ArrayList<>();

  ContextScopes(EngineBindings own, ScriptContext context, Set<Object> stored) {
    this.stored = stored;
    Bindings engineScope = context.getBindings(ScriptContext.ENGINE_SCOPE);
    otherEngineScope = isSame(engineScope, own) ? null : engineScope;
    List<Integer> levels = new ArrayList<>(context.getScopes());
    levels.sort(Comparator.naturalOrder());
    boolean ownSeen = false;
    for (int level : levels) {
      Bindings bindings = context.getBindings(level);
      if (isSame(bindings, own)) {
        ownSeen = true;
      } else if (bindings != null) {
        for (Map.Entry<String, Object> entry : bindings.entrySet()) {
          if (!(ownSeen && own.containsKey(entry.getKey()))) {
            given.putIfAbsent(entry.getKey(), new Given(bindings, entry.getValue()));
          }
        }
      }
    }
    showsOwn = ownSeen;
  }

  @SuppressWarnings("ReferenceEquality") // Two maps with the same entries are still two scopes.
  private static boolean isSame(@Nullable Bindings one, @Nullable Bindings other) {
    return one == other;
  }

  Value around(RequestServer in, Supplier<Value> computation) {
    if (given.isEmpty() && otherEngineScope == null) {
      return computation.get();
    }
    try (RootScope scope = in.heap.openScope()) {
      Root before = scope.hold(snapshot(in, bindAll(in, scope)));
      try {
        return computation.get();
      } finally {
        copy(in, takeAssignments(in, before.get()));
      }
    }
  }

  /** Returns the symbols. */
  private List<Root> bindAll(RequestServer in, RootScope scope) {
    List<Root> symbols = new ArrayList<>();
    ToLisp converter = new ToLisp(in, scope);
    for (Map.Entry<String, Given> entry : given.entrySet()) {
      try {
        Root symbol = scope.hold(in.variable(entry.getKey()));
        int value = converter.word(entry.getValue().value());
        scope.bind(symbol.get(), value);
        symbols.add(symbol);
      } catch (IllegalArgumentException notForLisp) {
        // The entry may be meant for another engine.
      }
    }
    return symbols;
  }

  /** A vector of the symbols to be watched, each followed by its value. */
  private int snapshot(RequestServer in, List<Root> bound) {
    int[] length = {0};
    forEachWatched(in, bound, symbol -> length[0] += 2);
    int pairs = in.heap.newVector(length[0]);
    forEachWatched(
        in,
        bound,
        symbol -> {
          in.heap.setElement(pairs, --length[0], in.heap.value(symbol));
          in.heap.setElement(pairs, --length[0], symbol);
        });
    return pairs;
  }

  private void forEachWatched(RequestServer in, List<Root> bound, IntConsumer action) {
    if (otherEngineScope == null) {
      bound.forEach(symbol -> action.accept(symbol.get()));
    } else {
      in.forEachVariable(action);
    }
  }

  /** Puts the variables back, and returns the words that the script left. Nothing is allocated. */
  private Map<String, Integer> takeAssignments(RequestServer in, int before) {
    Map<String, Integer> words = new LinkedHashMap<>();
    Set<Integer> watched = new HashSet<>();
    for (int i = 0; i < in.heap.vectorLength(before); i += 2) {
      int symbol = in.heap.element(before, i);
      int old = in.heap.element(before, i + 1);
      watched.add(symbol);
      String name = in.nameOf(symbol);
      // The system keeps its list of open files itself.
      boolean stays =
          symbol == in.vm.symbol(Known.OPENFILES) || (showsOwn && !given.containsKey(name));
      if (!stays && (in.heap.value(symbol) != old || mayHaveChangedInside(name))) {
        words.put(name, in.heap.value(symbol));
        in.heap.setValue(symbol, old);
      }
    }
    if (otherEngineScope != null) {
      in.forEachVariable(symbol -> {
        if (!watched.contains(symbol)) {
          words.put(in.nameOf(symbol), in.heap.value(symbol));
          in.heap.setValue(symbol, Word.UNBOUND);
        }
      });
    }
    return words;
  }

  private boolean mayHaveChangedInside(String name) {
    Given entry = given.get(name);
    return entry != null
        && isSame(entry.home(), otherEngineScope)
        && entry.value() != null
        && stored.contains(entry.value());
  }

  private void copy(RequestServer in, Map<String, Integer> words) {
    ToJava converter = new ToJava(in);
    words.remove(""); // Bindings have no place for that name.
    words.forEach((name, word) -> {
      if (word == Word.UNBOUND) {
        unbound.add(name);
      } else {
        assigned.put(name, converter.copy(word));
      }
    });
  }

  /** Follows {@link #around}, however that has ended. */
  void storeBack() {
    assigned.forEach((name, value) -> {
      if (value != null && ToLisp.isContainer(value)) {
        stored.add(value);
      }
      homeOf(name).put(name, value);
    });
    unbound.forEach(name -> homeOf(name).remove(name));
  }

  private Bindings homeOf(String name) {
    Given entry = given.get(name);
    return entry == null ? Objects.requireNonNull(otherEngineScope) : entry.home();
  }
}
