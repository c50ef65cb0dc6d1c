package utilisp.core.help;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.SpecialForm;
import utilisp.core.macro.Macros;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The interned names, and what they mean now, for help, hints and completion. It allocates nothing,
 * and is stale after the next allocation.
 */
public final class Vocabulary {
  private static final Limits PARAMETERS = new Limits(4, 20, 200);

  private final Vm vm;
  private final Heap heap;
  private final Map<String, Integer> symbols = new TreeMap<>();

  public Vocabulary(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    int inUse = vm.valueOrNil(Known.OBVECTOR);
    int table = heap.isVector(inUse) ? inUse : vm.symbols.standard();
    // A program can make the lists circular, but no sound table has more conses than the heap.
    long left = heap.usedBytes() / Word.BYTES;
    for (int i = 0; i < heap.vectorLength(table); i++) {
      for (int list = heap.element(table, i); heap.isCons(list) && left > 0; left--) {
        if (heap.isSymbol(heap.car(list))) {
          symbols.put(name(vm, heap.car(list)), heap.car(list));
        }
        list = heap.cdr(list);
      }
    }
  }

  static String name(Vm vm, int symbol) {
    return Boxes.text(vm.heap, vm.heap.name(symbol));
  }

  /** All of them, in order. */
  public Set<String> names() {
    return symbols.keySet();
  }

  List<String> functions() {
    return names().stream().filter(this::isDefined).toList();
  }

  List<String> variables() {
    return names().stream().filter(this::isBound).toList();
  }

  /** {@link Word#ABSENT} for a name that is not interned. */
  public int symbol(String name) {
    return symbols.getOrDefault(name, Word.ABSENT);
  }

  boolean isBound(String name) {
    return symbols.containsKey(name) && heap.value(symbol(name)) != Word.UNBOUND;
  }

  public boolean isDefined(String name) {
    return symbols.containsKey(name) && heap.definition(symbol(name)) != Word.UNBOUND;
  }

  /** Whether the name is a special form's or a macro's. */
  public boolean isSyntax(String name) {
    int definition = isDefined(name) ? heap.definition(symbol(name)) : Word.NIL;
    return SpecialForm.isSpecial(definition) || isMacro(vm, definition);
  }

  /** How the name is called, as in {@code (substring str [start [end]])}; null if it cannot be. */
  public @Nullable String usage(String name) {
    return symbols.containsKey(name) ? usage(vm, symbol(name)) : null;
  }

  static @Nullable String usage(Vm vm, int symbol) {
    String parameters = parameters(vm, Manual.sourceOf(vm, symbol));
    if (parameters == null) {
      return null;
    }
    return "(" + name(vm, symbol) + (parameters.isEmpty() ? "" : " ") + parameters + ")";
  }

  private static @Nullable String parameters(Vm vm, int definition) {
    if (Word.isMarker(definition)) {
      return definition == Word.UNBOUND ? null : SpecialForm.of(definition).usage();
    }
    BuiltinInfo builtin = builtin(vm, definition);
    if (builtin != null) {
      return builtin.usage();
    }
    if (isMacro(vm, definition)) {
      int parts = Macros.defmacroParts(vm, definition);
      return parts == Word.NIL ? "form..." : inside(vm, vm.heap.car(parts));
    }
    if (vm.heap.is(Kind.CODE, definition)) {
      int least = vm.codes.minArgs(definition);
      int most = vm.codes.maxArgs(definition);
      return ("arg ".repeat(least) + (most < 0 ? "arg..." : "[arg] ".repeat(most - least))).strip();
    }
    int list = lambdaList(vm, definition);
    return list == Word.ABSENT ? null : inside(vm, list);
  }

  /** A list or a pattern without its own parentheses. */
  public static String inside(Vm vm, int list) {
    String text = Printer.text(vm, list, false, PARAMETERS);
    if (vm.heap.isCons(list)) {
      return text.substring(1, text.length() - 1);
    }
    return list == Word.NIL ? "" : ". " + text;
  }

  /** The declaration behind a predefined function's or macro's definition. */
  static @Nullable BuiltinInfo builtin(Vm vm, int definition) {
    int code = isMacro(vm, definition) ? vm.heap.cdr(definition) : definition;
    boolean predefined =
        !Word.isMarker(code) && vm.heap.is(Kind.CODE, code) && vm.codes.isPredefined(code);
    return predefined ? vm.codes.info(code) : null;
  }

  static boolean isMacro(Vm vm, int definition) {
    return !Word.isMarker(definition) && Macros.isMacro(vm, definition);
  }

  /** The parameters of a lambda expression; {@link Word#ABSENT} for any other definition. */
  static int lambdaList(Vm vm, int definition) {
    Heap heap = vm.heap;
    boolean lambda =
        !Word.isMarker(definition)
            && heap.isCons(definition)
            && heap.car(definition) == vm.symbol(Known.LAMBDA)
            && heap.isCons(heap.cdr(definition));
    return lambda ? heap.car(heap.cdr(definition)) : Word.ABSENT;
  }
}
