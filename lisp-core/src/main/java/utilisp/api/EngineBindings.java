package utilisp.api;

import com.google.common.collect.ForwardingMapEntry;
import com.google.common.collect.Iterators;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import javax.script.Bindings;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.gc.Word;

/**
 * A Lisp's variables as an engine's bindings. What Lisp has no value or no variable for, such as
 * the objects that tools put into every engine, is kept aside where programs do not see it.
 *
 * <p>The predefined variables can be got and put, but are listed only once the host has put them.
 */
final class EngineBindings extends AbstractMap<String, Object> implements Bindings {
  private static final Set<String> CONSTANTS = Set.of("nil", "t");
  private static final Set<String> PREDEFINED =
      Arrays.stream(Known.values())
          .filter(Known::isVariable)
          .map(Known::lispName)
          .collect(Collectors.toUnmodifiableSet());

  private final Lisp lisp;
  private final Map<String, @Nullable Object> aside = Collections.synchronizedMap(new HashMap<>());
  private final Set<String> listedPredefined = ConcurrentHashMap.newKeySet();

  EngineBindings(Lisp lisp) {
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
    Optional<Value> value = inLisp(name(key));
    value.ifPresent(Value::close);
    return value.isPresent() || aside.containsKey(name(key));
  }

  @Override
  public @Nullable Object get(Object key) {
    Optional<Value> value = inLisp(name(key));
    return value.isPresent() ? take(value.get()) : aside.get(name(key));
  }

  @Override
  public @Nullable Object put(String key, @Nullable Object value) {
    Object old = get(key);
    try {
      lisp.set(key, value);
      aside.remove(key);
    } catch (IllegalArgumentException notForLisp) {
      unbind(key);
      aside.put(key, value);
    }
    if (PREDEFINED.contains(key)) {
      listedPredefined.add(key);
    }
    return old;
  }

  @Override
  public @Nullable Object remove(Object key) {
    Object old = get(key);
    forget(name(key));
    return old;
  }

  /** The predefined variables keep their values, since the system needs them. */
  @Override
  public void clear() {
    listedPredefined.clear();
    names().forEach(this::forget);
  }

  @Override
  public int size() {
    return names().size();
  }

  @Override
  public Set<String> keySet() {
    return new Names();
  }

  @Override
  public Set<Entry<String, Object>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public Iterator<Entry<String, Object>> iterator() {
        return Iterators.transform(keySet().iterator(), Variable::new);
      }

      @Override
      public int size() {
        return EngineBindings.this.size();
      }

      @Override
      public void clear() {
        EngineBindings.this.clear();
      }
    };
  }

  private Optional<Value> inLisp(String name) {
    return CONSTANTS.contains(name) ? Optional.empty() : lisp.get(name);
  }

  private void forget(String name) {
    aside.remove(name);
    listedPredefined.remove(name);
    unbind(name);
  }

  private void unbind(String name) {
    if (!CONSTANTS.contains(name)) {
      lisp.run(in -> in.heap.setValue(in.variable(name), Word.UNBOUND));
    }
  }

  private Set<String> names() {
    Set<String> names = new TreeSet<>();
    lisp.run(in -> in.forEachVariable(symbol -> names.add(in.nameOf(symbol))));
    names.removeIf(
        name -> name.isEmpty() || (PREDEFINED.contains(name) && !listedPredefined.contains(name)));
    synchronized (aside) {
      names.addAll(aside.keySet());
    }
    return names;
  }

  /** Throws what {@link Bindings} promises for a key that is no name. */
  private static String name(Object key) {
    String name = (String) Objects.requireNonNull(key, "a variable's name cannot be null");
    if (name.isEmpty()) {
      throw new IllegalArgumentException("a variable's name cannot be empty");
    }
    return name;
  }

  /** A view. An iterator has the names of the moment at which it was made. */
  private final class Names extends AbstractSet<String> {
    @Override
    public Iterator<String> iterator() {
      Iterator<String> names = names().iterator();
      return new Iterator<>() {
        private String latest = "";

        @Override
        public boolean hasNext() {
          return names.hasNext();
        }

        @Override
        public String next() {
          latest = names.next();
          return latest;
        }

        @Override
        public void remove() {
          names.remove();
          forget(latest);
        }
      };
    }

    @Override
    public boolean contains(@Nullable Object key) {
      return key instanceof String name && !name.isEmpty() && containsKey(name);
    }

    @Override
    public int size() {
      return EngineBindings.this.size();
    }

    @Override
    public void clear() {
      EngineBindings.this.clear();
    }
  }

  private final class Variable extends ForwardingMapEntry<String, @Nullable Object> {
    private final Entry<String, @Nullable Object> entry;

    Variable(String name) {
      entry = new SimpleEntry<>(name, get(name));
    }

    @Override
    protected Entry<String, @Nullable Object> delegate() {
      return entry;
    }

    @Override
    public @Nullable Object setValue(@Nullable Object value) {
      put(entry.getKey(), value);
      return entry.setValue(value);
    }
  }
}
