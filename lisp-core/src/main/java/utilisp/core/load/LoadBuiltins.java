package utilisp.core.load;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import utilisp.core.macro.Template;
import utilisp.core.stream.Bytes;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.OpenMode;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** The functions that load programs. */
@Chapter("Loading")
public final class LoadBuiltins {
  private LoadBuiltins() {}

  @Builtin(
      name = "exfile",
      aliases = "include-file",
      args = "name [show [readtable [macrotable]]]",
      help = "Evaluates the file's forms, and with show prints each value.")
  public static int exfile(Vm vm, int name, int show, int readtable, int macrotable) {
    byte[] bytes = Boxes.bytes(vm.heap, vm.check.str(name));
    try (RootScope scope = vm.openScope()) {
      Loader.bindTables(vm, scope, readtable, macrotable);
      Loader.load(vm, read(vm, bytes), show != Word.ABSENT && show != Word.NIL);
    }
    return Word.NIL;
  }

  @Builtin(
      name = "exstr",
      args = "str [readtable [macrotable]]",
      help = "Evaluates the forms in the string.")
  public static int exstr(Vm vm, int string, int readtable, int macrotable) {
    Streams streams = Streams.of(vm);
    int text = vm.check.str(string);
    try (RootScope scope = vm.openScope()) {
      Loader.bindTables(vm, scope, readtable, macrotable);
      Loader.load(vm, streams.open(streams.newStringStream(text), OpenMode.INOPEN), false);
    }
    return Word.NIL;
  }

  @Builtin(name = "loadfile", args = "str", help = "Loads the file of that name with .l added.")
  public static int loadfile(Vm vm, int name) {
    Bytes full = new Bytes(vm);
    full.write(Boxes.bytes(vm.heap, vm.check.str(name)));
    full.write(".l");
    Loader.load(vm, read(vm, full.toArray()));
    return Word.NIL;
  }

  @Builtin(
      name = "package-load",
      args = "str symbol...",
      help = "Like loadfile, but names that are not yet interned stay private to the file.",
      macro = true)
  public static int packageLoad(Vm vm, int forms) {
    if (!vm.heap.isCons(forms)) {
      throw vm.errors.count();
    }
    int function = vm.codes.builtin(Codes.builtinNumber("package-load:file"));
    return new Template(vm).open().add(function).add(vm.heap.car(forms)).close().build();
  }

  @Builtin(
      name = "package-load:file",
      args = "str",
      help = "What a call of package-load expands into.")
  public static int loadPrivately(Vm vm, int name) {
    try (RootScope scope = vm.openScope()) {
      Root heldName = scope.hold(name);
      int intern = PrivateIntern.newCode(vm);
      scope.bind(vm.symbol(Known.INTERN), intern);
      return loadfile(vm, heldName.get());
    }
  }

  /** A file's text; it is {@code err:open-close} if that cannot be had. */
  public static Source read(Vm vm, byte[] name) {
    try {
      return Source.file(vm, new String(name, StandardCharsets.UTF_8), FileNames.resolve(vm, name));
    } catch (IOException e) {
      throw FileNames.refusal(vm, name, FileNames.reason(e));
    }
  }

  /** The same for a file that has been found already. */
  public static Source read(Vm vm, String name, Path path) {
    try {
      return Source.file(vm, name, path);
    } catch (IOException e) {
      throw FileNames.refusal(vm, name.getBytes(StandardCharsets.UTF_8), FileNames.reason(e));
    }
  }
}
