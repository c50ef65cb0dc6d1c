package utilisp.core.print;

import utilisp.core.macro.Macros;
import utilisp.core.macro.Originals;
import utilisp.core.macro.Template;
import utilisp.core.stream.Bytes;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** {@code format} and {@code pp}. */
@Chapter("The printer")
public final class PrintMacros {
  private PrintMacros() {}

  @Builtin(
      name = "format",
      args = "pattern arg...",
      help = "Writes the pattern; /s is prin1, /c princ, /g prind, /b tyo, /t tab, /n a newline.",
      macro = true,
      pure = true)
  public static int format(Vm vm, int forms) {
    Heap heap = vm.heap;
    if (!heap.isCons(forms)) {
      throw vm.errors.count();
    }
    byte[] pattern = Boxes.bytes(heap, vm.check.kind(Kind.STRING, heap.car(forms)));
    try (RootScope scope = vm.openScope()) {
      Root string = scope.hold(heap.car(forms));
      Root arguments = scope.hold(heap.cdr(forms));
      ListBuilder body = new ListBuilder(heap, scope);
      body.add(Originals.operator(vm, Known.PROGN));
      Bytes text = new Bytes(vm);
      int i = 0;
      while (i < pattern.length) {
        int code = pattern[i++];
        int letter = code == '/' && i < pattern.length ? pattern[i++] : 0;
        if (code != '/' || letter == '/') {
          text.write(code);
          continue;
        }
        Known function = directive(vm, letter, string.get());
        addText(vm, body, text);
        body.add(callOf(vm, function, arguments));
      }
      addText(vm, body, text);
      body.add(Word.NIL);
      return body.list();
    }
  }

  private static Known directive(Vm vm, int letter, int pattern) {
    return switch (Character.toLowerCase((char) letter)) {
      case 's' -> Known.PRIN1;
      case 'c' -> Known.PRINC;
      case 'g', 'i' -> Known.PRIND;
      case 'b' -> Known.TYO;
      case 't' -> Known.TAB;
      case 'n' -> Known.TERPRI;
      default ->
          throw vm.errors.signal(
              Known.ERR_ARGUMENT_TYPE, pattern, "after / must come s, c, g, i, b, t, n or /");
    };
  }

  private static int callOf(Vm vm, Known function, Root arguments) {
    if (function == Known.TERPRI) {
      return vm.list(Originals.operator(vm, function, Known.PRINC));
    }
    if (!vm.heap.isCons(arguments.get())) {
      throw vm.errors.signal(
          Known.ERR_NUMBER_OF_ARGUMENTS, Word.NIL, "the pattern needs more arguments");
    }
    int operator = Originals.operator(vm, function, Known.PRINC);
    int argument = vm.heap.car(arguments.get());
    arguments.set(vm.heap.cdr(arguments.get()));
    return vm.list(operator, argument);
  }

  private static void addText(Vm vm, ListBuilder body, Bytes text) {
    if (text.length() > 0) {
      int string = Boxes.newString(vm.heap, text.toArray());
      body.add(vm.list(vm.symbol(Known.PRINC), string));
      text.clear();
    }
  }

  @Builtin(
      name = "pp",
      args = "name",
      help = "Writes, with prind, a form that would define the name again.",
      macro = true)
  public static int pp(Vm vm, int forms) {
    Heap heap = vm.heap;
    if (!heap.isCons(forms) || heap.isCons(heap.cdr(forms))) {
      throw vm.errors.count();
    }
    int name = vm.check.symbol(heap.car(forms));
    int definition = heap.definition(name);
    if (Word.isMarker(definition)) {
      return Word.NIL;
    }
    Template call = new Template(vm).open(Known.PRIND).open(Known.QUOTE);
    int parts = Macros.defmacroParts(vm, definition);
    boolean isMacro = Macros.isMacro(vm, definition);
    int function = isMacro ? heap.cdr(definition) : definition;
    if (parts != Word.NIL) {
      call.open(Known.DEFMACRO).add(name).closeWith(parts);
    } else if (heap.isCons(function) && heap.car(function) == vm.symbol(Known.LAMBDA)) {
      call.open(isMacro ? Known.MACRO : Known.DEFUN).add(name).closeWith(heap.cdr(function));
    } else {
      call.add(definition);
    }
    return call.close().close().build();
  }
}
