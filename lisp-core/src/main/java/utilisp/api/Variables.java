package utilisp.api;

import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import javax.script.Bindings;
import org.jspecify.annotations.Nullable;
import utilisp.core.symbol.Obvectors;
import utilisp.core.vm.Known;
import utilisp.gc.Boxes;
import utilisp.gc.Word;

/**
 * A Lisp's variables as an engine's bindings. Java objects for which Lisp has no value, such as
 * those that tools put into every engine, are kept aside where programs do not see them.
 */
final class Variables extends AbstractMap<String, Object> implements Bindings {
  private final Lisp lisp;
  private final Map<String, Object> aside = Collections.synchronizedMap(new HashMap<>());

  Variables(Lisp lisp) {
    this.lisp = lisp;
  }

  /** Copies a value into Java, and releases its handle. */
  static @Nullable Object take(Value value) {
    try (value) {
      return value.toJava();
    }
  }

  @Override
  public boolean containsKey(Object key) {
    Optional<Value> value = lisp.get(name(key));
    value.ifPresent(Value::close);
    return value.isPresent() || aside.containsKey(name(key));
  }

  @Override
  public @Nullable Object get(Object key) {
    Optional<Value> value = lisp.get(name(key));
    return value.isPresent() ? take(value.get()) : aside.get(name(key));
  }

  @Override
  public @Nullable Object put(String key, @Nullable Object value) {
    Object old = remove(key);
    try {
      lisp.set(key, value);
    } catch (IllegalArgumentException noLispValue) {
      aside.put(key, Objects.requireNonNull(value));
    }
    return old;
  }

  @Override
  public @Nullable Object remove(Object key) {
    Object old = get(key);
    aside.remove(name(key));
    lisp.run(in -> in.heap.setValue(in.variable(name(key)), Word.UNBOUND));
    return old;
  }

  /** The predefined variables are not listed, and so stay. */
  @Override
  public void clear() {
    keySet().forEach(this::remove);
  }

  /** A snapshot of the variables that the host and the program have made. */
  @Override
  public Set<Entry<String, Object>> entrySet() {
    Map<String, Object> all = new TreeMap<>(aside);
    lisp.run(
        in -> {
          int rest = Obvectors.oblist(in.vm, in.vm.symbols.standard());
          Set<Integer> predefined = new HashSet<>(Set.of(Word.NIL, Word.T));
          Arrays.stream(Known.values())
              .filter(Known::isVariable)
              .forEach(name -> predefined.add(in.vm.symbol(name)));
          for (; rest != Word.NIL; rest = in.heap.cdr(rest)) {
            int symbol = in.heap.car(rest);
            int value = in.heap.value(symbol);
            if (value != Word.UNBOUND && !predefined.contains(symbol)) {
              all.put(Boxes.text(in.heap, in.heap.name(symbol)), new Reading(in, value).copy());
            }
          }
        });
    return Collections.unmodifiableMap(all).entrySet();
  }

  /** Throws what {@link Bindings} promises for a key that is no name. */
  private static String name(Object key) {
    String name = (String) key;
    if (name.isEmpty()) {
      throw new IllegalArgumentException("a variable's name cannot be empty");
    }
    return name;
  }
}
