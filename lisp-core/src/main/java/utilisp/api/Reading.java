package utilisp.api;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import utilisp.core.list.Lists;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.table.TableKind;

/** Turns one Lisp value into Java's. It never allocates in the heap, so words stay good. */
final class Reading {
  private final Evaluator in;
  private final Heap heap;
  private final int value;

  /** What is shared is copied once. */
  private final Map<Integer, Object> copies = new HashMap<>();

  private final Set<Integer> beingCopied = new HashSet<>();

  Reading(Evaluator in, int value) {
    this.in = in;
    this.heap = in.heap;
    this.value = value;
  }

  BigInteger integer() {
    expect(isInteger(), "an integer");
    return Boxes.integerValue(heap, value);
  }

  double number() {
    expect(isInteger() || heap.is(Kind.FLONUM, value), "a number");
    return isInteger() ? integer().doubleValue() : Boxes.flonumValue(heap, value);
  }

  int string() {
    expect(heap.isString(value) || heap.isSymbol(value), "a string or a symbol");
    return in.vm.check.str(value);
  }

  List<Value> elements() {
    expect(heap.isVector(value) || Lists.isProper(heap, value), "a proper list or a vector");
    return Arrays.stream(elementsOf(value)).mapToObj(in::hold).toList();
  }

  @Nullable Object copy() {
    return copy(value);
  }

  private @Nullable Object copy(int x) {
    if (x == Word.NIL || x == Word.T) {
      return x == Word.T ? Boolean.TRUE : null;
    }
    return switch (heap.kindOf(x)) {
      case FIXNUM, BIGNUM -> narrowed(Boxes.integerValue(heap, x));
      case FLONUM -> Boxes.flonumValue(heap, x);
      case STRING -> Boxes.text(heap, x);
      case SYMBOL -> new Symbol(Boxes.text(heap, heap.name(x)));
      case CONS, VECTOR, TABLE -> copyOnce(x);
      default -> in.hold(x);
    };
  }

  private static Object narrowed(BigInteger integer) {
    return integer.bitLength() < Long.SIZE ? Long.valueOf(integer.longValue()) : integer;
  }

  private Object copyOnce(int x) {
    Object copy = copies.get(x);
    if (copy != null) {
      return copy;
    }
    if (!beingCopied.add(x)) {
      return in.hold(x);
    }
    in.vm.checkDepth(beingCopied.size());
    in.vm.safePoints.checkInterrupt();
    copy = copyParts(x);
    beingCopied.remove(x);
    copies.put(x, copy);
    return copy;
  }

  private Object copyParts(int x) {
    if (heap.is(Kind.TABLE, x) && in.vm.tables().kind(x) == TableKind.EQUAL) {
      Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
      in.vm.tables().forEachEntry(x, (key, entry) -> map.put(copy(key), copy(entry)));
      return map;
    }
    if (!heap.isVector(x) && !Lists.isProper(heap, x)) {
      return in.hold(x);
    }
    List<@Nullable Object> list = new ArrayList<>();
    for (int element : elementsOf(x)) {
      list.add(copy(element));
    }
    return heap.isVector(x) ? list.toArray() : list;
  }

  private int[] elementsOf(int sequence) {
    IntStream.Builder elements = IntStream.builder();
    if (heap.isVector(sequence)) {
      for (int i = 0; i < heap.vectorLength(sequence); i++) {
        elements.add(heap.element(sequence, i));
      }
    }
    for (int rest = sequence; heap.isCons(rest); rest = heap.cdr(rest)) {
      elements.add(heap.car(rest));
    }
    return elements.build().toArray();
  }

  private boolean isInteger() {
    return Word.isFixnum(value) || heap.is(Kind.BIGNUM, value);
  }

  private void expect(boolean holds, String what) {
    if (!holds) {
      throw new ClassCastException(
          Printer.text(in.vm, value, true, Limits.BRIEF) + " is not " + what);
    }
  }
}
