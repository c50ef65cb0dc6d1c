package utilisp.core.source;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import utilisp.core.eval.FormsInProgress;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** The variables that one call has bound, each with the value that it has for that call. */
public final class CallVariables {
  static final int BINDING_WORDS = 2;

  /** The symbol is {@code nil} for an argument that found no parameter. */
  public record Variable(int symbol, int value) {}

  private final Vm vm;
  private final Heap heap;
  private final int[] stack;
  private final List<Variable> arguments = new ArrayList<>();
  private final List<Variable> locals = new ArrayList<>();

  CallVariables(Vm vm, Call call) {
    this.vm = vm;
    this.heap = vm.heap;
    this.stack = vm.roots.stack;
    List<Integer> bindings = new ArrayList<>();
    for (int cell = call.cell(); cell < call.end(); cell++) {
      if (Word.isBoundSymbol(stack[cell]) && !vm.codes.isHiddenName(Word.symbolOf(stack[cell]))) {
        bindings.add(cell);
      }
    }
    int given = countArguments(call, bindings);
    FormsInProgress.Entry innermost = call.innermost();
    Set<Integer> systems = predefinedVariables();
    for (int i = 0; i < bindings.size(); i++) {
      int cell = bindings.get(i);
      int symbol = Word.symbolOf(stack[cell]);
      // Those above the innermost form were bound by a built-in, as exfile binds standard-input.
      boolean programs =
          (innermost != null && cell < innermost.cell()) || !systems.contains(symbol);
      if (i < given || programs) {
        (i < given ? arguments : locals).add(new Variable(symbol, valueAbove(cell)));
      }
    }
    if (!call.isTopLevel() && !call.isCompiled()) {
      int first = call.cell() + CallStack.FRAME_WORDS;
      for (int cell = first + given; cell < call.end() && stack[cell] != Word.ABSENT; cell++) {
        arguments.add(new Variable(Word.NIL, stack[cell]));
      }
    }
  }

  /** The parameters that were given arguments. Hot code does not say which got their defaults. */
  public List<Variable> arguments() {
    return arguments;
  }

  /** All the others, oldest first: of {@code let}, {@code prog} and the like. */
  public List<Variable> locals() {
    return locals;
  }

  private int countArguments(Call call, List<Integer> bindings) {
    if (call.isTopLevel() || call.isLexical()) {
      return 0;
    }
    int count = 0;
    if (call.isCompiled()) {
      int lambda = call.function();
      boolean hasList = heap.isCons(lambda) && heap.isCons(heap.cdr(lambda));
      int rest = hasList ? heap.car(heap.cdr(lambda)) : Word.NIL;
      for (; heap.isCons(rest) && count < bindings.size(); rest = heap.cdr(rest)) {
        count++;
      }
      return count;
    }
    int bodyStart = call.bodyStart();
    while (count < bindings.size() && bindings.get(count) < bodyStart) {
      count++;
    }
    return count;
  }

  /** The value of the binding in this cell: the next binding of the symbol has saved it, if any. */
  private int valueAbove(int binding) {
    for (int cell = binding + 1; cell < vm.roots.top; cell++) {
      if (stack[cell] == stack[binding]) {
        return stack[cell - 1];
      }
    }
    return heap.value(Word.symbolOf(stack[binding]));
  }

  private Set<Integer> predefinedVariables() {
    Set<Integer> symbols = new HashSet<>();
    for (Known known : Known.values()) {
      if (known.isVariable()) {
        symbols.add(vm.symbol(known));
      }
    }
    return symbols;
  }
}
