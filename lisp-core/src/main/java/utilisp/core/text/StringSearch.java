package utilisp.core.text;

import java.util.BitSet;
import utilisp.core.list.Lists;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Looks for bytes and runs of bytes, to find, trim or replace them. */
@Chapter("Strings")
public final class StringSearch {
  private static final int NOT_FOUND = -1;

  /** The plain search may compare so many bytes in vain for each of its input. */
  private static final int WASTE_PER_BYTE = 2;

  private StringSearch() {}

  @Builtin(
      name = "string-search",
      args = "key str [from]",
      help = "The first index at which key occurs in str, or nil.",
      readsOnly = true)
  public static int search(Vm vm, int key, int str, int from) {
    return orNil(indexOf(vm, vm.check.str(key), vm.check.str(str), start(vm, from)));
  }

  private static int indexOf(Vm vm, int key, int string, int from) {
    Heap heap = vm.heap;
    int length = Boxes.length(heap, key);
    long wasted = 0;
    for (int at = from; at <= Boxes.length(heap, string) - length; at++) {
      if (wasted > (long) WASTE_PER_BYTE * (at - from + length)) {
        return indexWithoutBackingUp(heap, key, string, at);
      }
      int same = 0;
      while (same < length
          && Boxes.byteAt(heap, key, same) == Boxes.byteAt(heap, string, at + same)) {
        same++;
      }
      if (same == length) {
        return at;
      }
      wasted += same;
    }
    return NOT_FOUND;
  }

  /** Knuth, Morris and Pratt's search: linear on any text, at the price of a table. */
  private static int indexWithoutBackingUp(Heap heap, int key, int string, int from) {
    int[] borders = new int[Boxes.length(heap, key)];
    for (int i = 1; i < borders.length; i++) {
      borders[i] = extend(heap, key, borders, borders[i - 1], Boxes.byteAt(heap, key, i));
    }
    int same = 0;
    for (int at = from; at < Boxes.length(heap, string); at++) {
      same = extend(heap, key, borders, same, Boxes.byteAt(heap, string, at));
      if (same == borders.length) {
        return at + 1 - same;
      }
    }
    return NOT_FOUND;
  }

  /** How much of the key is matched after one more byte. */
  private static int extend(Heap heap, int key, int[] borders, int same, int code) {
    while (same > 0 && Boxes.byteAt(heap, key, same) != code) {
      same = borders[same - 1];
    }
    return Boxes.byteAt(heap, key, same) == code ? same + 1 : 0;
  }

  @Builtin(
      name = "string-search-char",
      args = "chars str [from]",
      help = "The first index of the character, or of one in a list; or nil.",
      readsOnly = true)
  public static int searchChar(Vm vm, int chars, int str, int from) {
    return orNil(scan(vm.heap, codes(vm, chars), true, vm.check.str(str), start(vm, from)));
  }

  @Builtin(
      name = "string-search-not-char",
      args = "chars str [from]",
      help = "The first index of any other character than these, or nil.",
      readsOnly = true)
  public static int searchNotChar(Vm vm, int chars, int str, int from) {
    return orNil(scan(vm.heap, codes(vm, chars), false, vm.check.str(str), start(vm, from)));
  }

  private static int scan(Heap heap, BitSet codes, boolean among, int string, int from) {
    for (int at = from; at < Boxes.length(heap, string); at++) {
      if (codes.get(Boxes.byteAt(heap, string, at)) == among) {
        return at;
      }
    }
    return NOT_FOUND;
  }

  /** One character, a list of them, or a space for none. */
  private static BitSet codes(Vm vm, int chars) {
    BitSet codes = new BitSet(StringBytes.CODES);
    if (chars == Word.ABSENT) {
      codes.set(' ');
    } else if (!vm.heap.isCons(chars)) {
      codes.set(vm.check.character(chars));
    } else {
      for (; vm.heap.isCons(chars); chars = Lists.next(vm, chars)) {
        codes.set(vm.check.character(vm.heap.car(chars)));
      }
    }
    return codes;
  }

  private static int start(Vm vm, int from) {
    return from == Word.ABSENT ? 0 : vm.check.index(from, Integer.MAX_VALUE);
  }

  private static int orNil(int index) {
    return index == NOT_FOUND ? Word.NIL : Word.fixnum(index);
  }

  /** After a mismatch only the latest star need take one more byte: it can stand in for all. */
  @Builtin(
      name = "string-match",
      aliases = "re",
      args = "pattern str",
      help = "Whether str fits the pattern, where ? is any byte and * any run of bytes.",
      readsOnly = true)
  public static boolean match(Vm vm, int patternStr, int str) {
    Heap heap = vm.heap;
    int pattern = vm.check.str(patternStr);
    int string = vm.check.str(str);
    int afterStar = NOT_FOUND;
    int starEnd = 0;
    int next = 0;
    for (int at = 0; at < Boxes.length(heap, string); ) {
      int wanted =
          next < Boxes.length(heap, pattern) ? Boxes.byteAt(heap, pattern, next) : NOT_FOUND;
      if (wanted == '*') {
        afterStar = ++next;
        starEnd = at;
      } else if (wanted == '?' || wanted == Boxes.byteAt(heap, string, at)) {
        next++;
        at++;
      } else if (afterStar == NOT_FOUND) {
        return false;
      } else {
        vm.safePoints.checkInterrupt();
        next = afterStar;
        at = ++starEnd;
      }
    }
    return scan(heap, codes(vm, Word.fixnum('*')), false, pattern, next) == NOT_FOUND;
  }

  @Builtin(
      name = "string-trim",
      aliases = "string-both-trim",
      args = "str [chars]",
      help = "A copy without spaces, or these characters, at either end.",
      readsOnly = true)
  public static int trim(Vm vm, int str, int chars) {
    return trimEnds(vm, str, chars, true, true);
  }

  @Builtin(
      name = "string-left-trim",
      args = "str [chars]",
      help = "A copy without spaces, or these characters, at the start.",
      readsOnly = true)
  public static int leftTrim(Vm vm, int str, int chars) {
    return trimEnds(vm, str, chars, true, false);
  }

  @Builtin(
      name = "string-right-trim",
      args = "str [chars]",
      help = "A copy without spaces, or these characters, at the end.",
      readsOnly = true)
  public static int rightTrim(Vm vm, int str, int chars) {
    return trimEnds(vm, str, chars, false, true);
  }

  private static int trimEnds(Vm vm, int str, int chars, boolean left, boolean right) {
    Heap heap = vm.heap;
    int string = vm.check.str(str);
    BitSet codes = codes(vm, chars);
    int start = 0;
    int end = Boxes.length(heap, string);
    while (left && start < end && codes.get(Boxes.byteAt(heap, string, start))) {
      start++;
    }
    while (right && start < end && codes.get(Boxes.byteAt(heap, string, end - 1))) {
      end--;
    }
    return StringBytes.slice(heap, string, start, end);
  }

  @Builtin(
      name = "string-change",
      args = "str old new [count]",
      help = "A copy with new for all, or the first count, occurrences of old.",
      readsOnly = true)
  public static int change(Vm vm, Args args) {
    Heap heap = vm.heap;
    for (int i = 0; i < 3; i++) {
      args.set(i, vm.check.str(args.get(i)));
    }
    int length = Boxes.length(heap, args.get(0));
    int oldLength = Boxes.length(heap, args.get(1));
    int newLength = Boxes.length(heap, args.get(2));
    int count = occurrences(vm, args.get(1), args.get(0), vm.check.fixnum(args.get(3), length));
    int changed = StringBytes.allocate(vm, length + (long) count * (newLength - oldLength));
    int from = 0;
    int to = 0;
    for (; count > 0; count--) {
      int kept = indexOf(vm, args.get(1), args.get(0), from) - from;
      StringBytes.copy(heap, args.get(0), from, changed, to, kept);
      StringBytes.copy(heap, args.get(2), 0, changed, to + kept, newLength);
      from += kept + oldLength;
      to += kept + newLength;
    }
    StringBytes.copy(heap, args.get(0), from, changed, to, length - from);
    return changed;
  }

  private static int occurrences(Vm vm, int key, int string, int most) {
    int count = 0;
    for (int at = indexOf(vm, key, string, 0); at != NOT_FOUND && count < most; count++) {
      at = indexOf(vm, key, string, at + Boxes.length(vm.heap, key));
    }
    return count;
  }
}
