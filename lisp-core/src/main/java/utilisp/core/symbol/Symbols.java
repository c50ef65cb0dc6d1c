package utilisp.core.symbol;

import java.nio.charset.StandardCharsets;
import utilisp.core.list.Lists;
import utilisp.core.text.StringBytes;
import utilisp.core.text.Strings;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Global;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The value, the property list and the name of a symbol. */
@Chapter("Symbols")
public final class Symbols {
  private static final int GENSYM_PREFIX_BYTES = 8;
  private static final int GENSYM_DIGITS = 4;

  private Symbols() {}

  @Builtin(name = "set", args = "sym x", help = "Assigns x to the symbol; returns x.")
  public static int set(Vm vm, int symbol, int x) {
    vm.heap.setValue(vm.check.variable(symbol), x);
    return x;
  }

  @Builtin(name = "boundp", args = "sym", help = "Whether the symbol has a value.")
  public static boolean boundp(Vm vm, int symbol) {
    return vm.heap.value(vm.check.symbol(symbol)) != Word.UNBOUND;
  }

  @Builtin(
      name = "make-unbound",
      args = "sym",
      help = "Takes away the symbol's present value; returns the symbol.")
  public static int makeUnbound(Vm vm, int symbol) {
    vm.heap.setValue(vm.check.variable(symbol), Word.UNBOUND);
    return symbol;
  }

  @Builtin(
      name = "plist",
      args = "sym",
      help = "The property list itself: (indicator value ...).",
      readsOnly = true)
  public static int plist(Vm vm, int symbol) {
    return vm.heap.plist(vm.check.symbol(symbol));
  }

  @Builtin(
      name = "setplist",
      args = "sym list",
      help = "Replaces the property list; returns the list.")
  public static int setplist(Vm vm, int symbol, int list) {
    vm.heap.setPlist(vm.check.symbol(symbol), list);
    return list;
  }

  @Builtin(
      name = "get",
      args = "sym indicator",
      help = "The value of the symbol's property, or nil.",
      readsOnly = true)
  public static int get(Vm vm, int symbol, int indicator) {
    int cell = valueCell(vm, symbol, indicator);
    return cell == Word.NIL ? Word.NIL : vm.heap.car(cell);
  }

  @Builtin(
      name = "putprop",
      args = "sym value indicator",
      help = "Gives the symbol a property; returns the value.")
  public static int putprop(Vm vm, int symbol, int value, int indicator) {
    Heap heap = vm.heap;
    int cell = valueCell(vm, symbol, indicator);
    if (cell != Word.NIL) {
      heap.setCar(cell, value);
      return value;
    }
    heap.push(symbol);
    heap.push(indicator);
    int rest = heap.cons(value, heap.plist(symbol));
    int plist = heap.cons(heap.pop(), rest);
    heap.setPlist(heap.pop(), plist);
    return heap.car(heap.cdr(plist));
  }

  /** The cons that holds a property's value, or {@code nil}. A lone last indicator is no pair. */
  private static int valueCell(Vm vm, int symbol, int indicator) {
    Heap heap = vm.heap;
    for (int pair = plist(vm, symbol); isPair(heap, pair); pair = Lists.next(vm, heap.cdr(pair))) {
      if (heap.car(pair) == indicator) {
        return heap.cdr(pair);
      }
    }
    return Word.NIL;
  }

  private static boolean isPair(Heap heap, int plist) {
    return heap.isCons(plist) && heap.isCons(heap.cdr(plist));
  }

  @Builtin(
      name = "remprop",
      args = "sym indicator",
      help = "Removes the symbol's property; returns nil.")
  public static int remprop(Vm vm, int symbol, int indicator) {
    Heap heap = vm.heap;
    int previous = Word.NIL;
    for (int pair = plist(vm, symbol); isPair(heap, pair); pair = Lists.next(vm, previous)) {
      if (heap.car(pair) == indicator) {
        int rest = heap.cdr(heap.cdr(pair));
        if (previous == Word.NIL) {
          heap.setPlist(symbol, rest);
        } else {
          heap.setCdr(previous, rest);
        }
        break;
      }
      previous = heap.cdr(pair);
    }
    return Word.NIL;
  }

  @Builtin(
      name = "pname",
      args = "sym",
      help = "The string that is the symbol's name.",
      readsOnly = true)
  public static int pname(Vm vm, int symbol) {
    return vm.heap.name(vm.check.symbol(symbol));
  }

  @Builtin(
      name = "setpname",
      args = "sym string",
      help = "Renames the symbol without interning it anew; returns the string.")
  public static int setpname(Vm vm, int symbol, int string) {
    vm.heap.setName(vm.check.symbol(symbol), vm.check.kind(Kind.STRING, string));
    return string;
  }

  @Builtin(
      name = "symbol",
      args = "str",
      help = "A new symbol of this name, in no table.",
      readsOnly = true)
  public static int symbol(Vm vm, int name) {
    return vm.heap.newSymbol(vm.check.str(name));
  }

  @Builtin(
      name = "symbol-copy",
      args = "sym",
      help = "A new symbol with the same name, value, definition and property list.")
  public static int symbolCopy(Vm vm, Args args) {
    Heap heap = vm.heap;
    int copy = heap.newSymbol(pname(vm, args.get(0)));
    heap.setValue(copy, heap.value(args.get(0)));
    heap.setDefinition(copy, heap.definition(args.get(0)));
    heap.setPlist(copy, heap.plist(args.get(0)));
    return copy;
  }

  @Builtin(
      name = "gensym",
      args = "[prefix [n]]",
      help = "A new symbol named by a prefix and a counter, which the arguments reset.")
  public static int gensym(Vm vm, int prefix, int n) {
    Heap heap = vm.heap;
    int number =
        n == Word.ABSENT ? Word.fixnumValue(vm.global(Global.GENSYM_COUNTER)) : vm.check.count(n);
    if (prefix != Word.ABSENT) {
      int string = vm.check.str(prefix);
      vm.setGlobal(
          Global.GENSYM_PREFIX,
          StringBytes.slice(
              heap, string, 0, Math.min(Boxes.length(heap, string), GENSYM_PREFIX_BYTES)));
    }
    vm.setGlobal(Global.GENSYM_COUNTER, Word.fixnum((number + 1) & Word.MAX_FIXNUM));
    int remembered = vm.global(Global.GENSYM_PREFIX);
    String start =
        remembered == Word.NIL
            ? "g"
            : new String(Boxes.bytes(heap, remembered), StandardCharsets.ISO_8859_1);
    String digits = Integer.toString(number);
    String name = start + "0".repeat(Math.max(0, GENSYM_DIGITS - digits.length())) + digits;
    return heap.newSymbol(Boxes.newString(heap, name.getBytes(StandardCharsets.ISO_8859_1)));
  }

  /** Advances the counter as so many calls of {@code gensym} would. */
  public static void skipGensyms(Vm vm, int count) {
    int number = Word.fixnumValue(vm.global(Global.GENSYM_COUNTER));
    vm.setGlobal(Global.GENSYM_COUNTER, Word.fixnum((number + count) & Word.MAX_FIXNUM));
  }

  @Builtin(
      name = "symbol-lessp",
      args = "a b",
      help = "Whether the name of symbol a comes before that of b.",
      readsOnly = true)
  public static boolean symbolLessp(Vm vm, int a, int b) {
    return Strings.stringLessp(vm, pname(vm, a), pname(vm, b));
  }

  @Builtin(
      name = "symbol-greaterp",
      args = "a b",
      help = "Whether the name of symbol a comes after that of b.",
      readsOnly = true)
  public static boolean symbolGreaterp(Vm vm, int a, int b) {
    return symbolLessp(vm, b, a);
  }
}
