package utilisp.core.read;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** The functions that read objects and change the reader's tables. */
@Chapter("The reader")
public final class ReadBuiltins {
  private ReadBuiltins() {}

  @Builtin(name = "read", args = "[stream]", help = "Reads the next object.")
  public static int read(Vm vm, int stream) {
    return Reader.read(vm, stream);
  }

  @Builtin(
      name = "rind",
      args = "[prompt]",
      help = "Like read, but [ opens a list and ] closes all lists back to it.")
  public static int rind(Vm vm, int prompt) {
    try (RootScope scope = vm.openScope()) {
      scope.bind(vm.symbol(Known.PROMPT), prompt == Word.ABSENT ? vm.value(Known.PROMPT) : prompt);
      return Reader.read(vm, Word.ABSENT, true);
    }
  }

  @Builtin(name = "readquote", help = "Reads what follows a quote character.")
  public static int readquote(Vm vm) {
    try (RootScope scope = vm.openScope()) {
      return onStandardInput(vm, scope).readWrapped(Known.QUOTE);
    }
  }

  @Builtin(name = "readsharp", help = "Reads what follows #.")
  public static int readsharp(Vm vm) {
    try (RootScope scope = vm.openScope()) {
      return Sharp.read(onStandardInput(vm, scope));
    }
  }

  @Builtin(name = "readbackquote", help = "Reads a template, and returns the form that builds it.")
  public static int readbackquote(Vm vm) {
    try (RootScope scope = vm.openScope()) {
      return Backquote.read(onStandardInput(vm, scope));
    }
  }

  @Builtin(name = "readunquote", help = "Reads what follows a comma in a template.")
  public static int readunquote(Vm vm) {
    try (RootScope scope = vm.openScope()) {
      return Backquote.readComma(onStandardInput(vm, scope));
    }
  }

  @Builtin(
      name = "readfix",
      args = "base",
      help = "Reads the digits of an integer in that base, in two's complement.")
  public static int readfix(Vm vm, int base) {
    int radix = vm.check.fixnum(base);
    if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX) {
      throw vm.errors.type(base);
    }
    try (RootScope scope = vm.openScope()) {
      return Sharp.readInteger(onStandardInput(vm, scope), radix);
    }
  }

  @Builtin(name = "readchar", help = "Reads what follows #\\, and returns the character's code.")
  public static int readchar(Vm vm) {
    try (RootScope scope = vm.openScope()) {
      return Sharp.readCharacter(onStandardInput(vm, scope));
    }
  }

  @Builtin(
      name = "readmacro",
      args = "char fn [readtable [macrotable]]",
      help = "Makes the character call fn when an object starts with it.")
  public static int readmacro(Vm vm, int character, int function, int readtable, int macrotable) {
    int code = vm.check.character(character);
    int macros = Syntax.tableOr(vm, macrotable, Known.MACROTABLE);
    addBits(vm, readtable, code, Syntax.MACRO);
    vm.heap.setElement(macros, code, function);
    return function;
  }

  @Builtin(
      name = "single-character",
      args = "char [readtable]",
      help = "Makes the character a symbol by itself.")
  public static int singleCharacter(Vm vm, int character, int readtable) {
    addBits(vm, readtable, vm.check.character(character), Syntax.SINGLE | Syntax.DELIMITER);
    return Word.NIL;
  }

  @Builtin(
      name = "set-backquote-character",
      args = "char",
      help = "Makes the character act as the backquote does.")
  public static int setBackquoteCharacter(Vm vm, int character) {
    int function = vm.codes.builtin(ReaderState.of(vm).backquote);
    return readmacro(vm, character, function, Word.ABSENT, Word.ABSENT);
  }

  @Builtin(
      name = "set-unquote-character",
      args = "char",
      help = "Makes the character act as the comma does.")
  public static int setUnquoteCharacter(Vm vm, int character) {
    int function = vm.codes.builtin(ReaderState.of(vm).comma);
    return readmacro(vm, character, function, Word.ABSENT, Word.ABSENT);
  }

  private static void addBits(Vm vm, int readtable, int code, int bits) {
    int table = Syntax.tableOr(vm, readtable, Known.READTABLE);
    int old = vm.check.fixnum(vm.heap.element(table, code));
    vm.heap.setElement(table, code, Word.fixnum(old | bits));
  }

  private static Reader onStandardInput(Vm vm, RootScope scope) {
    return new Reader(vm, scope.hold(vm.value(Known.STANDARD_INPUT)), false);
  }
}
