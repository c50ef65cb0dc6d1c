package utilisp.core.read;

import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** The bits of a read table's entries, and the standard table. */
public final class Syntax {
  public static final int TABLE_LENGTH = 256;

  public static final int ORDINARY = 0x1;
  public static final int COMMENT = 0x2;
  public static final int DIGIT = 0x4;
  public static final int SIGN = 0x8;
  public static final int MINUS = 0x10;
  public static final int ESCAPE = 0x20;
  public static final int SLASH_LATER = 0x40;
  public static final int SLASH_FIRST = 0x80;
  public static final int STRING_QUOTE = 0x100;
  public static final int MACRO = 0x200;
  public static final int CLOSE = 0x400;
  public static final int DOT = 0x800;
  public static final int OPEN = 0x1000;
  public static final int BLANK = 0x2000;
  public static final int SINGLE = 0x4000;
  public static final int ENDS_TOKEN = 0x8000;
  public static final int EXPONENT = 0x400000;
  public static final int POINT = 0x800000;

  /** A byte that cannot be part of a symbol without an escape. */
  static final int DELIMITER = ENDS_TOKEN | SLASH_FIRST | SLASH_LATER;

  private Syntax() {}

  /** A byte's bits in the standard table. */
  public static int standard(int code) {
    return switch (code) {
      case ' ', '\t', '\n', '\r' -> BLANK | DELIMITER;
      case '(' -> OPEN | DELIMITER;
      case ')' -> CLOSE | DELIMITER;
      case '"' -> STRING_QUOTE | DELIMITER;
      case ';' -> COMMENT | DELIMITER;
      case '\'' -> MACRO | DELIMITER;
      case '#', '`', ',' -> MACRO | ORDINARY;
      case '+' -> SIGN | SLASH_FIRST;
      case '-' -> SIGN | MINUS | SLASH_FIRST;
      case '.' -> POINT | DOT | SLASH_FIRST;
      case '^' -> EXPONENT | SLASH_LATER | ORDINARY;
      case '/' -> ESCAPE | SLASH_FIRST | SLASH_LATER;
      default -> code >= '0' && code <= '9' ? DIGIT | SLASH_FIRST : ORDINARY;
    };
  }

  /** Whether a word, which may be the unbound marker, has the shape of either table. */
  public static boolean isTable(Heap heap, int x) {
    return x != Word.UNBOUND && heap.isVector(x) && heap.vectorLength(x) == TABLE_LENGTH;
  }

  public static int checkTable(Vm vm, int x) {
    if (!isTable(vm.heap, x)) {
      throw vm.errors.type(x);
    }
    return x;
  }

  /** A table argument, with a variable's value for one that is absent. */
  public static int tableOr(Vm vm, int argument, Known variable) {
    return checkTable(vm, argument == Word.ABSENT ? vm.value(variable) : argument);
  }

  /** For a top level, which could never read the form that mends a spoilt variable. */
  static void requireUsableTables(Vm vm) {
    boolean bitsFit = isTable(vm.heap, vm.heap.value(vm.symbol(Known.READTABLE)));
    Known variable = bitsFit ? Known.MACROTABLE : Known.READTABLE;
    int value = vm.heap.value(vm.symbol(variable));
    if (!isTable(vm.heap, value)) {
      vm.heap.push(value == Word.UNBOUND ? vm.symbol(variable) : value);
      vm.setValue(variable, bitsFit ? newMacrotable(vm) : newReadtable(vm.heap));
      throw vm.errors.signal(
          Known.ERR_ARGUMENT_TYPE,
          vm.heap.pop(),
          variable.lispName() + " must be a vector of 256, and is now a standard one again");
    }
  }

  /** Gives the table variables their first values. */
  public static void install(Vm vm) {
    makeTables(vm);
    vm.setValue(Known.DEFAULT_READTABLE, vm.value(Known.READTABLE));
    vm.setValue(Known.DEFAULT_MACROTABLE, vm.value(Known.MACROTABLE));
    Backquote.install(vm);
  }

  /** Binds the two variables to new standard tables, which no program has had a chance to alter. */
  public static void bindStandard(Vm vm, RootScope scope) {
    scope.bind(vm.symbol(Known.READTABLE), Word.NIL);
    scope.bind(vm.symbol(Known.MACROTABLE), Word.NIL);
    makeTables(vm);
  }

  private static void makeTables(Vm vm) {
    vm.setValue(Known.READTABLE, newReadtable(vm.heap));
    vm.setValue(Known.MACROTABLE, newMacrotable(vm));
  }

  private static int newReadtable(Heap heap) {
    int bits = heap.newVector(TABLE_LENGTH);
    for (int code = 0; code < TABLE_LENGTH; code++) {
      heap.setElement(bits, code, Word.fixnum(standard(code)));
    }
    return bits;
  }

  private static int newMacrotable(Vm vm) {
    Heap heap = vm.heap;
    int macros = heap.newVector(TABLE_LENGTH);
    ReaderState state = ReaderState.of(vm);
    heap.setElement(macros, '\'', vm.codes.builtin(state.quote));
    heap.setElement(macros, '#', vm.codes.builtin(state.sharp));
    heap.setElement(macros, '`', vm.codes.builtin(state.backquote));
    heap.setElement(macros, ',', vm.codes.builtin(state.comma));
    return macros;
  }
}
