package utilisp.core.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.SpecialForm;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * What an image is to say of each symbol. Good only until the next allocation in the heap.
 *
 * <p>A cell is {@link #DEFAULT} if it belongs to the process, or if it is empty and always was: a
 * later release may have something to put there. One that the program has emptied stays empty.
 */
final class TopLevelState {
  /** In place of a word, for {@link Item#DEFAULT}. */
  static final int DEFAULT = Word.ABSENT;

  private final Vm vm;
  private final Heap heap;
  private final Map<Integer, Integer> outermostValues = new HashMap<>();
  private final Map<Integer, Known> known = new HashMap<>();
  private final Set<String> reservedNames = new HashSet<>(Set.of("nil", "t"));
  private final Set<String> functionNames = new HashSet<>();

  TopLevelState(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    int[] stack = vm.roots.stack;
    for (int cell = 1; cell < vm.roots.top; cell++) {
      if (Word.isBoundSymbol(stack[cell])) {
        outermostValues.putIfAbsent(Word.symbolOf(stack[cell]), stack[cell - 1]);
      }
    }
    for (Known name : Known.values()) {
      known.put(vm.symbol(name), name);
      reservedNames.add(name.lispName());
    }
    for (BuiltinInfo builtin : BuiltinInfo.all()) {
      functionNames.add(builtin.name());
    }
    for (SpecialForm form : SpecialForm.values()) {
      functionNames.add(form.lispName());
    }
  }

  /**
   * The name by which the system means this symbol, if it does. Java code holds on to some symbols
   * even after {@code remob}; those keep their names, and their namesakes get none.
   */
  byte @Nullable [] standardName(int symbol) {
    if (symbol == Word.NIL || symbol == Word.T) {
      return (symbol == Word.NIL ? "nil" : "t").getBytes(UTF_8);
    }
    Known held = known.get(symbol);
    if (held != null) {
      return held.lispName().getBytes(UTF_8);
    }
    int found = vm.symbols.find(heap.name(symbol), vm.symbols.standard());
    if (found == Word.NIL || heap.car(found) != symbol) {
      return null;
    }
    byte[] name = Boxes.bytes(heap, heap.name(symbol));
    return reservedNames.contains(new String(name, UTF_8)) ? null : name;
  }

  /** The value outside all bindings, {@link Word#UNBOUND} or {@link #DEFAULT}. */
  int value(int symbol) {
    int value = outermostValues.getOrDefault(symbol, heap.value(symbol));
    Known variable = known.get(symbol);
    if (variable == null || !variable.isVariable()) {
      return value == Word.UNBOUND ? DEFAULT : value;
    }
    return value != Word.UNBOUND && belongsToProcess(variable, value) ? DEFAULT : value;
  }

  /** The definition, a special form's marker, {@link Word#UNBOUND} or {@link #DEFAULT}. */
  int definition(int symbol) {
    int definition = heap.definition(symbol);
    boolean neverHadOne =
        definition == Word.UNBOUND && !functionNames.contains(Boxes.text(heap, heap.name(symbol)));
    return neverHadOne ? DEFAULT : definition;
  }

  private boolean belongsToProcess(Known variable, int value) {
    return switch (variable) {
      case ARGV, ARGC, OPENFILES -> true;
      case VERSION -> heap.isString(value) && Boxes.text(heap, value).equals(TopLevel.VERSION);
      // Any other stream comes back closed, and would leave the new session without input or
      // output.
      case TERMINAL_INPUT, TERMINAL_OUTPUT, STANDARD_INPUT, STANDARD_OUTPUT ->
          heap.is(Kind.STREAM, value) && !Streams.of(vm).isTerminal(value);
      default -> false;
    };
  }
}
