package utilisp.core.library;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Objects;
import utilisp.core.list.Lists;
import utilisp.core.load.LoadBuiltins;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.macro.ArgumentForms;
import utilisp.core.print.Printer;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.UserFile;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** The public side of {@code lib/system/use.l}. */
@Chapter("The structure editor")
public final class StructureEditor {
  private static final String FILE = "use.l";

  private StructureEditor() {}

  @Builtin(
      name = "use",
      args = "x",
      help = "Edits a copy of x; a list of the result, or nil if the edit is abandoned.")
  public static int use(Vm vm, int x) {
    return Library.call(vm, FILE, "use", x);
  }

  @Builtin(name = "ed", args = "name", help = "Edits the symbol's definition.", macro = true)
  public static int ed(Vm vm, int forms) {
    return expand(vm, "edit-definition-form", forms);
  }

  @Builtin(name = "edv", args = "name", help = "Edits the symbol's value.", macro = true)
  public static int edv(Vm vm, int forms) {
    return expand(vm, "edit-value-form", forms);
  }

  @Builtin(name = "edp", args = "name", help = "Edits the symbol's property list.", macro = true)
  public static int edp(Vm vm, int forms) {
    return expand(vm, "edit-plist-form", forms);
  }

  @Builtin(
      name = "edl",
      args = "place",
      help = "Edits what is in a place that setl can assign.",
      macro = true)
  public static int edl(Vm vm, int forms) {
    return expand(vm, "edit-form", forms);
  }

  private static int expand(Vm vm, String expander, int forms) {
    return Library.call(vm, FILE, expander, vm.heap.car(ArgumentForms.exactly(vm, 1, forms)));
  }

  @Builtin(
      name = "edf",
      args = "file",
      help =
          "Edits the list of a file's forms and writes them back, without comments; t if it did.")
  public static boolean edf(Vm vm, int file) {
    byte[] name = Boxes.bytes(vm.heap, vm.check.str(file));
    Source source = LoadBuiltins.read(vm, name);
    int result = use(vm, readForms(vm, source));
    if (result == Word.NIL) {
      return false;
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    text.writeBytes(interpreterLines(source.bytes()));
    int rest = vm.heap.car(result);
    for (; vm.heap.isCons(rest); rest = Lists.next(vm, rest)) {
      text.writeBytes(Printer.source(vm, vm.heap.car(rest)));
    }
    if (rest != Word.NIL) {
      throw vm.errors.signal(
          Known.ERR_ARGUMENT_TYPE, vm.heap.car(result), "a file holds a list of forms");
    }
    try {
      UserFile.write(Objects.requireNonNull(source.path()), text.toByteArray());
      return true;
    } catch (IOException e) {
      throw FileNames.refusal(vm, name, FileNames.reason(e));
    }
  }

  /** The {@code #!} lines at the start of a text, each with its newline. */
  private static byte[] interpreterLines(byte[] text) {
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    for (int at = 0; at + 1 < text.length && text[at] == '#' && text[at + 1] == '!'; at++) {
      for (; at < text.length && text[at] != '\n'; at++) {
        lines.write(text[at]);
      }
      lines.write('\n');
    }
    return lines.toByteArray();
  }

  private static int readForms(Vm vm, Source source) {
    try (RootScope scope = vm.openScope()) {
      ListBuilder forms = new ListBuilder(vm.heap, scope);
      Loader.forEachForm(vm, source, forms::add);
      return forms.list();
    }
  }
}
