package utilisp.core.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** The functions for commands, the working directory and the environment. */
@Chapter("The operating system")
public final class SystemBuiltins {
  /** The variables lie outside the heap. No system passes more than this to a command. */
  private static final int MOST_ENVIRONMENT_BYTES = 4 << 20;

  private SystemBuiltins() {}

  @Builtin(name = "call", args = "str", help = "Runs the command with sh; returns its exit status.")
  public static int call(Vm vm, int command) {
    String text = text(vm, command);
    if (!vm.host.allowsCommands) {
      throw vm.errors.signal(Known.ERR_IO, command, "this Lisp is not allowed to run commands");
    }
    try {
      return Word.fixnum(new Command(vm).run(text));
    } catch (IOException e) {
      throw vm.errors.signal(Known.ERR_IO, command, FileNames.reason(e));
    }
  }

  @Builtin(
      name = "cd",
      args = "[str]",
      help = "Changes the working directory, by default to the home; 0, or -1 on failure.")
  public static int cd(Vm vm, int name) {
    try {
      Path path =
          name == Word.ABSENT
              ? FileNames.resolve(vm, Objects.toString(vm.host.getenv("HOME"), ""))
              : FileNames.resolve(vm, Boxes.bytes(vm.heap, vm.check.str(name)));
      if (!Files.isDirectory(path) || !Files.isExecutable(path)) {
        return Word.fixnum(-1);
      }
      vm.host.directory = path.toRealPath();
      return Word.fixnum(0);
    } catch (IOException _) {
      return Word.fixnum(-1);
    }
  }

  @Builtin(name = "getenv", args = "str", help = "The environment variable's value, or nil.")
  public static int getenv(Vm vm, int name) {
    return stringOrNil(vm, VisibleEnvironment.get(vm.host, text(vm, name)));
  }

  @Builtin(
      name = "putenv",
      args = "name value",
      help = "Sets an environment variable for later getenv and call.")
  public static int putenv(Vm vm, int name, int value) {
    String variable = text(vm, name);
    if (variable.isEmpty() || variable.contains("=") || variable.contains("\0")) {
      throw vm.errors.type(name);
    }
    String text = text(vm, value);
    if (text.contains("\0")) {
      throw vm.errors.type(value);
    }
    long most = Math.min(MOST_ENVIRONMENT_BYTES, vm.heap.options.maxBytes());
    if (VisibleEnvironment.bytesWith(vm.host, variable, text) > most) {
      throw vm.errors.exhausted(
          "out of memory: what putenv sets may take " + most / 1024 + " KB at most");
    }
    vm.host.environment.put(variable, text);
    return Word.T;
  }

  @Builtin(name = "userid", help = "The value of the environment variable USER, or nil.")
  public static int userid(Vm vm) {
    return stringOrNil(vm, vm.host.getenv("USER"));
  }

  @Builtin(name = "getpid", help = "The number of this process.")
  public static int getpid(Vm vm) {
    return Boxes.newInteger(vm.heap, ProcessHandle.current().pid());
  }

  @Builtin(name = "argv", help = "The whole command line as strings, the program's name first.")
  public static int argv(Vm vm) {
    try (RootScope scope = vm.openScope()) {
      ListBuilder words = new ListBuilder(vm.heap, scope);
      for (String word : vm.host.commandLine) {
        words.add(Boxes.newString(vm.heap, word));
      }
      return words.list();
    }
  }

  private static String text(Vm vm, int string) {
    return Boxes.text(vm.heap, vm.check.str(string));
  }

  private static int stringOrNil(Vm vm, @Nullable String text) {
    return text == null ? Word.NIL : Boxes.newString(vm.heap, text);
  }
}
