package utilisp.core.text;

import utilisp.core.symbol.Obvectors;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.SymbolTable;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Makes, reads and compares strings. Wherever a string is wanted, a symbol stands for its name. */
@Chapter("Strings")
public final class Strings {
  private Strings() {}

  @Builtin(
      name = "character",
      args = "char",
      help = "The code of a character, or of the first byte of a string or a name.",
      readsOnly = true)
  public static int character(Vm vm, int character) {
    return Word.fixnum(vm.check.character(character));
  }

  @Builtin(
      name = "string",
      args = "x",
      help = "A string itself, the name of a symbol, or a string of one code.",
      readsOnly = true)
  public static int string(Vm vm, int x) {
    return Word.isFixnum(x) ? makeString(vm, Word.fixnum(1), x) : vm.check.str(x);
  }

  @Builtin(
      name = "make-string",
      args = "n [char]",
      help = "A new string of n bytes, by default zeros.",
      readsOnly = true)
  public static int makeString(Vm vm, int n, int character) {
    int length = vm.check.count(n);
    int code = character == Word.ABSENT ? 0 : vm.check.character(character);
    int string = Boxes.newString(vm.heap, length);
    if (code != 0) {
      StringBytes.fill(vm.heap, string, 0, length, code);
    }
    return string;
  }

  @Builtin(name = "string-length", args = "str", help = "The number of bytes.", readsOnly = true)
  public static int stringLength(Vm vm, int str) {
    return Word.fixnum(lengthOf(vm, str));
  }

  static int lengthOf(Vm vm, int str) {
    return Boxes.length(vm.heap, vm.check.str(str));
  }

  @Builtin(
      name = "sref",
      args = "str i",
      help = "The code of byte i, counted from 0.",
      readsOnly = true)
  public static int sref(Vm vm, int str, int index) {
    int string = vm.check.str(str);
    return Word.fixnum(
        Boxes.byteAt(vm.heap, string, vm.check.index(index, Boxes.length(vm.heap, string))));
  }

  @Builtin(
      name = "sset",
      args = "str i char",
      help = "Stores the character as byte i; returns its code.")
  public static int sset(Vm vm, int str, int index, int character) {
    int string = vm.check.str(str);
    int code = vm.check.character(character);
    vm.heap.noteStringChange(string);
    Boxes.setByte(vm.heap, string, vm.check.index(index, Boxes.length(vm.heap, string)), code);
    return Word.fixnum(code);
  }

  @Builtin(name = "getchar", args = "str i", help = "The interned symbol whose name is byte i.")
  public static int getchar(Vm vm, int str, int index) {
    return Obvectors.intern(vm, string(vm, sref(vm, str, index)), Word.ABSENT);
  }

  @Builtin(
      name = "substring",
      args = "str [start [end]]",
      help = "A copy of the bytes from start up to, but without, end.",
      readsOnly = true)
  public static int substring(Vm vm, int str, int start, int end) {
    int length = lengthOf(vm, str);
    vm.check.fixnum(start, 0);
    int to = end == Word.ABSENT ? length : vm.check.index(end, length + 1);
    int from = start == Word.ABSENT ? 0 : vm.check.index(start, to + 1);
    return StringBytes.slice(vm.heap, vm.check.str(str), from, to);
  }

  @Builtin(
      name = "string-append",
      args = "str...",
      help = "A new string of all the bytes in order.",
      readsOnly = true)
  public static int stringAppend(Vm vm, Args args) {
    long total = 0;
    for (int i = 0; i < args.count(); i++) {
      total += lengthOf(vm, args.get(i));
    }
    int joined = StringBytes.allocate(vm, total);
    for (int i = 0, at = 0; i < args.count(); i++) {
      int length = lengthOf(vm, args.get(i));
      StringBytes.copy(vm.heap, vm.check.str(args.get(i)), 0, joined, at, length);
      at += length;
    }
    return joined;
  }

  @Builtin(
      name = "string-reverse",
      args = "str",
      help = "A new string of the bytes, last first.",
      readsOnly = true)
  public static int stringReverse(Vm vm, int str) {
    return stringNreverse(vm, substring(vm, str, Word.ABSENT, Word.ABSENT));
  }

  @Builtin(name = "string-nreverse", args = "str", help = "Reverses the string in place.")
  public static int stringNreverse(Vm vm, int str) {
    Heap heap = vm.heap;
    int string = vm.check.str(str);
    heap.noteStringChange(string);
    for (int low = 0, high = Boxes.length(heap, string) - 1; low < high; low++, high--) {
      int code = Boxes.byteAt(heap, string, low);
      Boxes.setByte(heap, string, low, Boxes.byteAt(heap, string, high));
      Boxes.setByte(heap, string, high, code);
    }
    return string;
  }

  @Builtin(
      name = "string-equal",
      args = "a b",
      help = "Whether two strings or names have the same bytes.",
      readsOnly = true)
  public static boolean stringEqual(Vm vm, int a, int b) {
    return SymbolTable.sameBytes(vm.heap, vm.check.str(a), vm.check.str(b));
  }

  @Builtin(
      name = "string-lessp",
      args = "a b",
      help = "Whether a comes before b, byte by byte.",
      readsOnly = true)
  public static boolean stringLessp(Vm vm, int a, int b) {
    Heap heap = vm.heap;
    int left = vm.check.str(a);
    int right = vm.check.str(b);
    int common = Math.min(Boxes.length(heap, left), Boxes.length(heap, right));
    // A string's last word is padded with zeros, which come before every byte, as its end does.
    for (int word = 0; word * Word.BYTES < common; word++) {
      int first = heap.raw(left, Format.FIRST_BYTES + word);
      int second = heap.raw(right, Format.FIRST_BYTES + word);
      if (first != second) {
        return Integer.compareUnsigned(Integer.reverseBytes(first), Integer.reverseBytes(second))
            < 0;
      }
    }
    return common < Boxes.length(heap, right);
  }

  @Builtin(
      name = "left-adjust",
      args = "str n [char]",
      help = "Exactly n bytes: the first n, or all with padding on the right.",
      readsOnly = true)
  public static int leftAdjust(Vm vm, Args args) {
    return adjust(vm, args, true);
  }

  @Builtin(
      name = "right-adjust",
      args = "str n [char]",
      help = "Exactly n bytes: the last n, or all with padding on the left.",
      readsOnly = true)
  public static int rightAdjust(Vm vm, Args args) {
    return adjust(vm, args, false);
  }

  private static int adjust(Vm vm, Args args, boolean left) {
    int length = lengthOf(vm, args.get(0));
    int width = vm.check.count(args.get(1));
    int adjusted = makeString(vm, args.get(1), args.count() > 2 ? args.get(2) : Word.fixnum(' '));
    int kept = Math.min(length, width);
    StringBytes.copy(
        vm.heap,
        vm.check.str(args.get(0)),
        left ? 0 : length - kept,
        adjusted,
        left ? 0 : width - kept,
        kept);
    return adjusted;
  }
}
