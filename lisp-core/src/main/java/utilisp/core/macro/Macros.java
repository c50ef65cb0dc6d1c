package utilisp.core.macro;

import utilisp.core.symbol.Definitions;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** The macros that define functions and macros, and what others need to know about macros. */
@Chapter("Macros")
public final class Macros {
  /** Holds the number of a built-in; only a program that uses {@code defmacro} looks it up. */
  private static final class Misfit {
    static final int NUMBER = Codes.builtinNumber("defmacro:misfit");
  }

  private Macros() {}

  @Builtin(
      name = "defun",
      args = "name parameters form...",
      help = "Defines a function; returns its name.",
      macro = true,
      pure = true)
  public static int defun(Vm vm, int forms) {
    ArgumentForms.after(vm, 2, forms);
    Template form = new Template(vm).open(Known.PUTD).quote(vm.heap.car(forms));
    form.open(Known.FUNCTION).open(Known.LAMBDA).closeWith(vm.heap.cdr(forms)).close();
    return form.close().build();
  }

  @Builtin(
      name = "macro",
      args = "name (forms) form...",
      help = "Defines a macro whose expander gets the list of argument forms.",
      macro = true,
      pure = true)
  public static int macro(Vm vm, int forms) {
    ArgumentForms.after(vm, 2, forms);
    Template form = openDefinition(new Template(vm), vm.heap.car(forms));
    return form.closeWith(vm.heap.cdr(forms)).close().close().build();
  }

  /**
   * The definition is {@code (macro lambda (G) (match G (pattern . body) (t (misfit G))))}. That
   * {@code match} is a twin, since the program may go on to define a matcher of its own.
   */
  @Builtin(
      name = "defmacro",
      args = "name pattern form...",
      help = "Defines a macro that fits its argument forms to a pattern of match.",
      macro = true,
      pure = true)
  public static int defmacro(Vm vm, int forms) {
    ArgumentForms.after(vm, 2, forms);
    vm.heap.push(forms);
    int all = hiddenVariable(vm, "forms");
    forms = vm.heap.pop();
    Template form = openDefinition(new Template(vm), vm.heap.car(forms)).open().add(all).close();
    form.openOriginal(Known.MATCH).add(all).add(vm.heap.cdr(forms));
    form.open().add(Word.T).open().add(vm.codes.builtin(Misfit.NUMBER)).add(all).close().close();
    return form.close().close().close().close().build();
  }

  @Builtin(
      name = "defmacro:misfit",
      args = "forms",
      help = "Signals that the forms do not fit the pattern of a defmacro.",
      pure = true)
  @SuppressWarnings("DoNotCallSuggester") // Signalling is its job.
  public static int misfit(Vm vm, int forms) {
    throw vm.errors.signalAt(
        Known.ERR_ARGUMENT_TYPE,
        forms,
        vm.calls.innermostName(),
        "the arguments do not fit the macro's pattern");
  }

  /** The {@code (pattern . body)} of a definition that {@code defmacro} made, or {@code nil}. */
  public static int defmacroParts(Vm vm, int definition) {
    Heap heap = vm.heap;
    int match = isMacro(vm, definition) ? part(heap, definition, 3) : Word.NIL;
    int fallback = part(heap, part(heap, part(heap, match, 3), 1), 0);
    int clause = part(heap, match, 2);
    return fallback == vm.codes.builtin(Misfit.NUMBER) && heap.isCons(clause) ? clause : Word.NIL;
  }

  /** An element of a list, or {@code nil} if it is too short. */
  private static int part(Heap heap, int list, int index) {
    for (; index > 0 && heap.isCons(list); index--) {
      list = heap.cdr(list);
    }
    return heap.isCons(list) ? heap.car(list) : Word.NIL;
  }

  @Builtin(
      name = "macro-expand",
      aliases = "exm",
      args = "name form...",
      help = "The expansion of the macro call (name form...) by one step.",
      macro = true)
  public static int macroExpand(Vm vm, Args args) {
    Heap heap = vm.heap;
    int definition = vm.orUnwind(Definitions.getd(vm, ArgumentForms.at(vm, 0, args.get(0))));
    if (!isMacro(vm, definition)) {
      throw vm.errors.signal(Known.ERR_ARGUMENT_TYPE, heap.car(args.get(0)), "it is not a macro");
    }
    int expansion = expand(vm, definition, args.get(0));
    return new Template(vm).quote(expansion).build();
  }

  /** Applies the expander in a macro's definition to the argument forms of a call. */
  static int expand(Vm vm, int definition, int call) {
    int frame = vm.beginCall(vm.heap.cdr(definition));
    vm.roots.stack[frame] = vm.heap.car(call);
    vm.heap.push(vm.heap.cdr(call));
    return vm.orUnwind(vm.tryFinishCall(frame));
  }

  /**
   * If the loader leaves the name as it was, the call fails rather than load for ever. The stub's
   * operators are twins, since it runs later, when the program may have taken their names.
   */
  @Builtin(
      name = "autoload",
      args = "(name...) file loader extra...",
      help = "Has the first call of any of the names run (loader file extra...) first.",
      macro = true,
      pure = true)
  public static int autoload(Vm vm, Args args) {
    Heap heap = vm.heap;
    heap.push(hiddenVariable(vm, "forms"));
    int stub = hiddenVariable(vm, "stub");
    int all = heap.pop();
    int forms = args.get(0);
    int extras = ArgumentForms.after(vm, 3, forms);
    Template form = new Template(vm).open(Known.PROGN);
    for (int names = ArgumentForms.listAt(vm, 0, forms);
        heap.isCons(names);
        names = heap.cdr(names)) {
      int name = heap.car(names);
      openDefinition(form, name).open().add(all);
      form.open().add(stub).openOriginal(Known.GETD).quote(name).close().close().close();
      form.open()
          .add(ArgumentForms.at(vm, 2, forms))
          .add(ArgumentForms.at(vm, 1, forms))
          .closeWith(extras);
      form.openOriginal(Known.AND).openOriginal(Known.EQ).add(stub);
      form.openOriginal(Known.GETD).quote(name).close().close();
      form.openOriginal(Known.MAKE_UNDEFINED).quote(name).close().close();
      form.openOriginal(Known.CONS).quote(name).add(all).close();
      form.close().close().close();
    }
    return form.close().build();
  }

  /** Writes {@code (putd 'name (quote (macro lambda}, which leaves three lists open. */
  private static Template openDefinition(Template form, int name) {
    return form.open(Known.PUTD).quote(name).open(Known.QUOTE).open(Known.MACRO).add(Known.LAMBDA);
  }

  private static int hiddenVariable(Vm vm, String name) {
    return vm.heap.newSymbol(Boxes.newString(vm.heap, name));
  }

  /** Whether the content of a definition cell is {@code (macro . expander)}. */
  public static boolean isMacro(Vm vm, int definition) {
    return !Word.isMarker(definition) && startsWith(vm, definition, Known.MACRO);
  }

  public static boolean startsWith(Vm vm, int x, Known head) {
    return vm.heap.isCons(x) && vm.heap.car(x) == vm.symbol(head);
  }
}
