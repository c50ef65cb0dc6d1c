package utilisp.core.print;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import utilisp.core.print.Group.Context;
import utilisp.core.stream.Output;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Codes;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * The printer of {@code print}, {@code prin1} and {@code princ}. It writes to {@code
 * standard-output}, and leaves each object to the hook for its type. A hook that is still the
 * standard printer is not called but done in line.
 */
final class StreamPrinter extends HeapUser {
  /** A hook's variable, and the number of the built-in that is its standard value. */
  private record Hook(Known variable, int standard) {}

  private final Vm vm;
  private final Streams streams;
  private final Atoms atoms;
  private final Map<Kind, Hook> hooks = new EnumMap<>(Kind.class);

  private StreamPrinter(Vm vm) {
    super(vm);
    this.vm = vm;
    this.streams = Streams.of(vm);
    this.atoms = new Atoms(vm);
    add(Kind.FIXNUM, Known.PRINT_FIXNUM);
    add(Kind.BIGNUM, Known.PRINT_BIGNUM);
    add(Kind.FLONUM, Known.PRINT_FLONUM);
    add(Kind.SYMBOL, Known.PRINT_SYMBOL);
    add(Kind.STRING, Known.PRINT_STRING);
    add(Kind.CONS, Known.PRINT_CONS);
    add(Kind.VECTOR, Known.PRINT_VECTOR);
    add(Kind.REFERENCE, Known.PRINT_REFERENCE);
    add(Kind.STREAM, Known.PRINT_STREAM);
    add(Kind.CODE, Known.PRINT_CODE);
  }

  static StreamPrinter of(Vm vm) {
    StreamPrinter hooks = vm.parts.get(StreamPrinter.class);
    return hooks == null ? vm.parts.put(StreamPrinter.class, new StreamPrinter(vm)) : hooks;
  }

  private void add(Kind kind, Known variable) {
    hooks.put(kind, new Hook(variable, Codes.builtinNumber(variable.lispName())));
  }

  boolean anyReplaced() {
    for (Hook hook : hooks.values()) {
      if (isReplaced(hook)) {
        return true;
      }
    }
    return false;
  }

  private boolean isReplaced(Hook hook) {
    return vm.codes.builtinOf(heap.value(vm.symbol(hook.variable()))) != hook.standard();
  }

  /** Writes an object by its hook, and returns what that does. */
  int writeObject(int x, boolean slashify) {
    return writeObject(x, slashify, 1);
  }

  private int writeObject(int x, boolean slashify, int depth) {
    Kind kind = heap.kindOf(x);
    Hook hook = hooks.get(kind);
    if (hook == null) {
      Limits limits = Limits.current(vm, Integer.MAX_VALUE);
      new Walk(vm, Style.of(slashify), limits).writeFlat(x, Context.DATA, depth, out());
      return x;
    }
    return isReplaced(hook)
        ? vm.call(vm.value(hook.variable()), x, Word.bool(slashify))
        : writeStandard(x, kind, slashify);
  }

  /** Writes an object of a kind that has a hook as the standard hook does, and returns it. */
  int writeStandard(int x, Kind kind, boolean slashify) {
    if (kind != Kind.CONS) {
      atoms.checkVariables(kind, slashify);
      atoms.write(x, kind, Style.of(slashify), out());
      return x;
    }
    int level = limit(Known.PRINTLEVEL);
    int length = limit(Known.PRINTLENGTH);
    heap.push(x);
    writeList(x, slashify, new Limits(level, length, Integer.MAX_VALUE));
    return heap.pop();
  }

  private int limit(Known variable) {
    int value = vm.value(variable);
    if (!Word.isFixnum(value)) {
      throw vm.errors.signal(
          Known.ERR_ARGUMENT_TYPE, value, variable.lispName() + " must be a fixnum; 0 is no limit");
    }
    return Word.fixnumValue(value);
  }

  /**
   * Without recursion. Each open list has a root for the cons of its present element, and a count
   * of its elements so far.
   */
  private void writeList(int list, boolean slashify, Limits limits) {
    long[] counts = new long[8];
    int depth = 0;
    int element = list;
    while (true) {
      int rest;
      if (heap.isCons(element) && !limits.cutsLevel(depth + 1)) {
        if (++depth == counts.length) {
          counts = Arrays.copyOf(counts, 2 * depth);
        }
        counts[depth] = 0;
        rest = element;
      } else {
        writeLeaf(element, slashify, depth + 1);
        rest = depth == 0 ? Word.NIL : heap.cdr(heap.pop());
      }
      while (depth > 0 && !beginElement(rest, ++counts[depth], slashify, limits, depth)) {
        rest = --depth == 0 ? Word.NIL : heap.cdr(heap.pop());
      }
      if (depth == 0) {
        return;
      }
      element = heap.car(heap.roots.stack[heap.roots.top - 1]);
    }
  }

  /** Pushes {@code rest} if it has an element to write; otherwise ends its list. */
  private boolean beginElement(int rest, long number, boolean slashify, Limits limits, int depth) {
    if (heap.isCons(rest)) {
      heap.push(rest);
      vm.safePoints.checkInterrupt();
      out().write(number == 1 ? '(' : ' ');
      if (!limits.cutsElement(number)) {
        return true;
      }
      heap.pop();
      writeMark("???", slashify);
    } else if (rest != Word.NIL) {
      out().write(" . ");
      writeObject(rest, slashify, depth + 1);
    }
    out().write(')');
    return false;
  }

  private void writeLeaf(int x, boolean slashify, int depth) {
    if (heap.isCons(x)) {
      writeMark("?", slashify);
    } else {
      writeObject(x, slashify, depth);
    }
  }

  private void writeMark(String name, boolean slashify) {
    writeObject(vm.symbols.intern(name), slashify);
  }

  /** Asked for each time, since a hook may have closed or replaced the stream. */
  private Output out() {
    return streams.output(Word.ABSENT);
  }
}
