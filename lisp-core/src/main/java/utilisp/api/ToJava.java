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

/**
 * Turns Lisp's values into Java's. It never allocates in the heap, so words stay good.
 *
 * <p>A few conses that share their parts can stand for more than any memory holds. So what is
 * shared is copied once, and the work has a bound that follows from the heap's size.
 */
final class ToJava {
  /** A copy, and the elements and characters that Java's {@code toString} would visit in it. */
  private record Copy(@Nullable Object object, long unfolded) {}

  /** What any Lisp may have copied, and by how much a copy may unfold beyond its own size. */
  private static final int ALLOWANCE = 1 << 20;

  private final RequestServer in;
  private final Heap heap;
  private final Map<Integer, Copy> copies = new HashMap<>();
  private final Set<Integer> beingCopied = new HashSet<>();

  /** The elements visited so far, and the characters copied. */
  private long elements;

  private long characters;

  ToJava(RequestServer in) {
    this.in = in;
    this.heap = in.heap;
  }

  BigInteger integer(int x) {
    expect(isInteger(x), x, "an integer");
    return Boxes.integerValue(heap, x);
  }

  double number(int x) {
    expect(isInteger(x) || heap.is(Kind.FLONUM, x), x, "a number");
    return isInteger(x) ? integer(x).doubleValue() : Boxes.flonumValue(heap, x);
  }

  byte[] bytes(int x) {
    expect(heap.isString(x) || heap.isSymbol(x), x, "a string or a symbol");
    return Boxes.bytes(heap, in.vm.check.str(x));
  }

  List<Value> handles(int x) {
    expect(heap.isVector(x) || Lists.isProper(heap, x), x, "a proper list or a vector");
    return Arrays.stream(elementsOf(x)).mapToObj(in::hold).toList();
  }

  @Nullable Object copy(int x) {
    return copyOnce(x).object();
  }

  private Copy copyOnce(int x) {
    if (x == Word.NIL || x == Word.T) {
      return new Copy(x == Word.T ? Boolean.TRUE : null, 1);
    }
    if (Word.isFixnum(x)) {
      return new Copy((long) Word.fixnumValue(x), 1);
    }
    Copy copy = copies.get(x);
    if (copy != null) {
      return copy;
    }
    if (!beingCopied.add(x)) {
      return handle(x);
    }
    in.vm.checkDepth(beingCopied.size());
    copy = copyAnew(x);
    beingCopied.remove(x);
    copies.put(x, copy);
    return copy;
  }

  private Copy copyAnew(int x) {
    return switch (heap.kindOf(x)) {
      case BIGNUM -> ofLength(narrowed(Boxes.integerValue(heap, x)), x);
      case FLONUM -> new Copy(Boxes.flonumValue(heap, x), 1);
      case STRING -> ofLength(Boxes.text(heap, x), x);
      case SYMBOL -> copySymbol(x);
      case VECTOR -> copyElements(x);
      case CONS -> isProper(x) ? copyElements(x) : handle(x);
      case TABLE -> in.vm.tables().kind(x) == TableKind.EQUAL ? copyEntries(x) : handle(x);
      default -> handle(x);
    };
  }

  private Copy handle(int x) {
    return new Copy(in.hold(x), 1);
  }

  private Copy ofLength(Object object, int bytes) {
    int length = Boxes.length(heap, bytes);
    characters += length;
    return new Copy(object, 1L + length);
  }

  /** Any number of uninterned symbols may have one string for their name. */
  private Copy copySymbol(int symbol) {
    Copy name = copyOnce(heap.name(symbol));
    return new Copy(new Symbol(String.valueOf(name.object())), name.unfolded());
  }

  private static Object narrowed(BigInteger integer) {
    return integer.bitLength() < Long.SIZE ? Long.valueOf(integer.longValue()) : integer;
  }

  private boolean isProper(int list) {
    charge(1);
    return Lists.isProper(heap, list);
  }

  private Copy copyElements(int sequence) {
    int[] words = elementsOf(sequence);
    charge(words.length);
    List<@Nullable Object> list = new ArrayList<>(words.length);
    long unfolded = 1;
    for (int word : words) {
      Copy element = copyOnce(word);
      list.add(element.object());
      unfolded += element.unfolded();
    }
    if (heap.isVector(sequence)) {
      return new Copy(list.toArray(), 1); // Java looks into no array unasked.
    }
    return isVast(unfolded) ? new Copy(new VastList(list), 1) : new Copy(list, unfolded);
  }

  private Copy copyEntries(int table) {
    IntStream.Builder pairs = IntStream.builder();
    in.vm.tables().forEachEntry(table, (key, value) -> pairs.add(key).add(value));
    int[] words = pairs.build().toArray();
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    long unfolded = 1;
    for (int i = 0; i < words.length; i += 2) {
      Copy key = copyOnce(words[i]);
      Copy value = copyOnce(words[i + 1]);
      charge(1);
      map.put(key.object(), value.object());
      unfolded += key.unfolded() + value.unfolded();
    }
    return isVast(unfolded) ? handle(table) : new Copy(map, unfolded);
  }

  /** Never true of data without sharing. */
  private boolean isVast(long unfolded) {
    return unfolded > ALLOWANCE + characters + 2 * elements + copies.size();
  }

  /** Only lists that share their tails can have more elements than the heap has words. */
  private void charge(int count) {
    in.vm.safePoints.checkInterrupt();
    elements += count;
    if (elements > ALLOWANCE + heap.options.maxWords()) {
      throw in.vm.errors.exhausted(
          "out of memory: the lists share so many tails that their copies would dwarf the heap");
    }
  }

  private int[] elementsOf(int sequence) {
    IntStream.Builder words = IntStream.builder();
    if (heap.isVector(sequence)) {
      for (int i = 0; i < heap.vectorLength(sequence); i++) {
        words.add(heap.element(sequence, i));
      }
    }
    for (int rest = sequence; heap.isCons(rest); rest = heap.cdr(rest)) {
      words.add(heap.car(rest));
    }
    return words.build().toArray();
  }

  private boolean isInteger(int x) {
    return Word.isFixnum(x) || heap.is(Kind.BIGNUM, x);
  }

  private void expect(boolean holds, int x, String what) {
    if (!holds) {
      throw new ClassCastException(Printer.text(in.vm, x, true, Limits.BRIEF) + " is not " + what);
    }
  }
}
