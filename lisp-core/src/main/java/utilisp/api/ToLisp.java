package utilisp.api;

import java.math.BigInteger;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;
import utilisp.gc.table.TableKind;

/**
 * Turns Java's values into Lisp's, as {@link Lisp#valueOf} describes. Each level holds roots, so a
 * collection that contains itself ends as a stack overflow.
 */
final class ToLisp {
  private final RequestServer in;
  private final Vm vm;
  private final Heap heap;

  /** A vector of the containers that have been converted, so that what is shared stays shared. */
  private final Root converted;

  private final IdentityHashMap<Object, Integer> places = new IdentityHashMap<>();

  ToLisp(RequestServer in, RootScope scope) {
    this.converted = scope.hold(Word.NIL);
    this.in = in;
    this.vm = in.vm;
    this.heap = in.heap;
  }

  /** Allocates. */
  int word(@Nullable Object x) {
    vm.safePoints.checkInterrupt();
    if (x == null) {
      return Word.NIL;
    } else if (x instanceof Value value) {
      return in.word(value);
    } else if (x instanceof Boolean truth) {
      return Word.bool(truth);
    } else if (x instanceof Number number) {
      return number(number);
    } else if (x instanceof CharSequence || x instanceof Character) {
      return Boxes.newString(heap, x.toString());
    } else if (x instanceof byte[] bytes) {
      return Boxes.newString(heap, bytes);
    } else if (x instanceof Symbol symbol) {
      return vm.symbols.intern(symbol.name());
    } else if (isContainer(x)) {
      Integer place = places.get(x);
      return place == null ? remember(x, container(x)) : heap.element(converted.get(), place);
    } else if (x instanceof HostFunction function) {
      return HostCode.newCode(in, "host-function", 0, -1, function);
    }
    throw refusal("a " + x.getClass().getTypeName());
  }

  static boolean isContainer(Object x) {
    return x instanceof Collection || x instanceof Object[] || x instanceof Map;
  }

  private int container(Object x) {
    if (x instanceof Collection<?> elements) {
      return list(elements);
    }
    return x instanceof Object[] elements ? vector(elements) : table((Map<?, ?>) x);
  }

  private int remember(Object x, int word) {
    int place = places.size();
    heap.push(word);
    if (converted.get() == Word.NIL || place == heap.vectorLength(converted.get())) {
      int longer = heap.newVector(2 * place + 1);
      for (int i = 0; i < place; i++) {
        heap.setElement(longer, i, heap.element(converted.get(), i));
      }
      converted.set(longer);
    }
    heap.setElement(converted.get(), place, heap.pop());
    places.put(x, place);
    return heap.element(converted.get(), place);
  }

  private int number(Number x) {
    if (x instanceof Long || x instanceof Integer || x instanceof Short || x instanceof Byte) {
      return Boxes.newInteger(heap, x.longValue());
    }
    if (x instanceof BigInteger integer) {
      return Boxes.newInteger(heap, integer);
    }
    if ((x instanceof Double || x instanceof Float) && Double.isFinite(x.doubleValue())) {
      return Boxes.newFlonum(heap, x.doubleValue());
    }
    throw refusal("the " + x.getClass().getSimpleName() + " " + x);
  }

  private int list(Collection<?> elements) {
    try (RootScope scope = heap.openScope()) {
      ListBuilder list = new ListBuilder(heap, scope);
      for (Object element : elements) {
        list.add(word(element));
      }
      return list.list();
    }
  }

  private int vector(@Nullable Object[] elements) {
    try (RootScope scope = heap.openScope()) {
      Root vector = scope.hold(heap.newVector(elements.length));
      for (int i = 0; i < elements.length; i++) {
        int element = word(elements[i]);
        heap.setElement(vector.get(), i, element);
      }
      return vector.get();
    }
  }

  private int table(Map<?, ?> entries) {
    try (RootScope scope = heap.openScope()) {
      Root table = scope.hold(vm.tables().newTable(TableKind.EQUAL));
      Root key = scope.hold(Word.NIL);
      for (Map.Entry<?, ?> entry : entries.entrySet()) {
        key.set(word(entry.getKey()));
        int value = word(entry.getValue());
        vm.tables().put(table.get(), key.get(), value);
      }
      return table.get();
    }
  }

  private static IllegalArgumentException refusal(String what) {
    return new IllegalArgumentException("Lisp has no value for " + what);
  }
}
