package utilisp.core.symbol;

import utilisp.core.eval.SpecialForm;
import utilisp.core.macro.Macros;
import utilisp.core.macro.Template;
import utilisp.core.source.SourceMap;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The definition of a symbol, and code pieces. */
@Chapter("Definitions and code pieces")
public final class Definitions {
  private Definitions() {}

  @Builtin(
      name = "putd",
      args = "sym x",
      help = "Makes x the symbol's definition; returns the symbol.")
  public static int putd(Vm vm, int symbol, int x) {
    vm.heap.setDefinition(vm.check.symbol(symbol), x);
    SourceMap.of(vm).noteDefinition(x);
    return symbol;
  }

  /** Not {@code readsOnly}: the handler of its error may supply the value. */
  @Builtin(name = "getd", args = "sym", help = "The symbol's definition.")
  public static int getd(Vm vm, int symbol) {
    return definedp(vm, symbol)
        ? vm.heap.definition(symbol)
        : vm.errors.undefinedFunction(symbol, vm.codes.builtin(vm.builtin));
  }

  @Builtin(
      name = "definedp",
      args = "sym",
      help = "Whether the symbol has a definition other than a special form.",
      readsOnly = true)
  public static boolean definedp(Vm vm, int symbol) {
    return !Word.isMarker(definitionOf(vm, symbol));
  }

  @Builtin(
      name = "specialp",
      args = "sym",
      help = "Whether the symbol names a special form.",
      readsOnly = true)
  public static boolean specialp(Vm vm, int symbol) {
    return SpecialForm.isSpecial(definitionOf(vm, symbol));
  }

  @Builtin(
      name = "predefinedp",
      args = "sym",
      help = "Whether the symbol's definition is a special form or a predefined function.",
      readsOnly = true)
  public static boolean predefinedp(Vm vm, int symbol) {
    if (!definedp(vm, symbol)) {
      return specialp(vm, symbol);
    }
    int definition = vm.heap.definition(symbol);
    return vm.heap.is(Kind.CODE, definition) && vm.codes.isPredefined(definition);
  }

  @Builtin(
      name = "make-undefined",
      args = "sym",
      help = "Takes away the symbol's definition; returns the symbol.")
  public static int makeUndefined(Vm vm, int symbol) {
    return putd(vm, symbol, Word.UNBOUND);
  }

  @Builtin(
      name = "whatis",
      args = "sym",
      help = "How the symbol is defined: its kind, and its parameters or code piece.")
  public static int whatis(Vm vm, int symbol) {
    Heap heap = vm.heap;
    if (!definedp(vm, symbol)) {
      return specialp(vm, symbol) ? vm.list(vm.symbol(Known.SPECIAL), symbol) : Word.NIL;
    }
    int function = heap.definition(symbol);
    int parts = Macros.defmacroParts(vm, function);
    Template answer = new Template(vm).open();
    if (parts != Word.NIL) {
      return answer.add(Known.DEFMACRO).add(symbol).closeWith(heap.car(parts)).build();
    }
    if (Macros.isMacro(vm, function)) {
      answer.add(Known.MACRO);
      function = heap.cdr(function);
    }
    answer.add(symbol);
    return Macros.startsWith(vm, function, Known.LAMBDA) && heap.isCons(heap.cdr(function))
        ? answer.closeWith(heap.car(heap.cdr(function))).build()
        : answer.add(function).close().build();
  }

  private static int definitionOf(Vm vm, int symbol) {
    return vm.heap.definition(vm.check.symbol(symbol));
  }

  @Builtin(
      name = "funcname",
      args = "code [sym]",
      help = "The name of a code piece; with sym, renames it.",
      readsOnly = true)
  public static int funcname(Vm vm, int code, int name) {
    vm.check.kind(Kind.CODE, code);
    if (name != Word.ABSENT) {
      vm.heap.setSlot(code, Format.CODE_NAME, vm.check.symbol(name));
    }
    return vm.codes.name(code);
  }

  @Builtin(
      name = "minarg",
      args = "code",
      help = "The fewest arguments that a code piece takes.",
      readsOnly = true)
  public static int minarg(Vm vm, int code) {
    return Word.fixnum(vm.codes.minArgs(vm.check.kind(Kind.CODE, code)));
  }

  @Builtin(
      name = "maxarg",
      args = "code",
      help = "The most arguments that a code piece takes; -1 for no limit.",
      readsOnly = true)
  public static int maxarg(Vm vm, int code) {
    return Word.fixnum(vm.codes.maxArgs(vm.check.kind(Kind.CODE, code)));
  }

  @Builtin(
      name = "codesize",
      args = "code",
      help = "The bytes of JVM code in a compiled function; 0 for a predefined one.")
  public static int codesize(Vm vm, int code) {
    return Word.fixnum(
        vm.codes.isPredefined(vm.check.kind(Kind.CODE, code)) ? 0 : vm.codes.function(code).size());
  }
}
