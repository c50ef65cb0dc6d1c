package utilisp.core.macro;

import java.util.List;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** The macros that give symbols properties. */
@Chapter("Macros")
public final class Declarations {
  private static final List<String> KINDS =
      List.of(
          "special",
          "redefine",
          "fix-value",
          "fix-result",
          "string-result",
          "fixnum",
          "vector",
          "string",
          "nogc",
          "lppeval");

  private Declarations() {}

  @Builtin(
      name = "defprop",
      args = "sym value indicator",
      help = "putprop, with nothing evaluated.",
      macro = true,
      pure = true)
  public static int defprop(Vm vm, int forms) {
    return property(vm, forms, Known.QUOTE);
  }

  @Builtin(
      name = "defnprop",
      args = "sym fn indicator",
      help = "Like defprop, for a function that may be compiled.",
      macro = true,
      pure = true)
  public static int defnprop(Vm vm, int forms) {
    return property(vm, forms, Known.FUNCTION);
  }

  private static int property(Vm vm, int forms, Known quoting) {
    ArgumentForms.exactly(vm, 3, forms);
    Template form = new Template(vm).open(Known.PUTPROP).quote(ArgumentForms.at(vm, 0, forms));
    form.open(quoting).add(ArgumentForms.at(vm, 1, forms)).close();
    return form.quote(ArgumentForms.at(vm, 2, forms)).close().build();
  }

  @Builtin(
      name = "defconst",
      args = "var form",
      help = "Assigns the value, and keeps it as the property constant.",
      macro = true,
      pure = true)
  public static int defconst(Vm vm, int forms) {
    ArgumentForms.exactly(vm, 2, forms);
    Template form = new Template(vm).open(Known.PUTPROP).quote(vm.heap.car(forms));
    return form.open(Known.SETQ).closeWith(forms).quote(vm.symbol(Known.CONSTANT)).close().build();
  }

  @Builtin(
      name = "declare",
      args = "(sym...) kind",
      help = "Tells the compiler that the symbols are special, or open to redefine.",
      macro = true,
      pure = true)
  public static int declare(Vm vm, int forms) {
    Heap heap = vm.heap;
    int symbols = ArgumentForms.listAt(vm, 0, ArgumentForms.exactly(vm, 2, forms));
    int kind = vm.check.symbol(ArgumentForms.at(vm, 1, forms));
    if (!KINDS.contains(Boxes.text(heap, heap.name(kind)))) {
      throw vm.errors.type(kind);
    }
    Template form = new Template(vm).open(Known.PROGN);
    for (int rest = symbols; heap.isCons(rest); rest = heap.cdr(rest)) {
      form.open(Known.PUTPROP).quote(heap.car(rest)).add(Word.T).quote(kind).close();
    }
    return form.quote(symbols).close().build();
  }
}
