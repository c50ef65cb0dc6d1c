package utilisp.core.check;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import utilisp.core.Boot;
import utilisp.core.eval.SpecialForm;
import utilisp.core.list.Lists;
import utilisp.core.macro.Macros;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Host;
import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Known;
import utilisp.core.vm.Landing;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Reporter;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.StoreWatcher;
import utilisp.gc.Word;

/**
 * A Lisp in which a program's macros and read macros can do no harm. It has no files, commands or
 * terminal, only the {@linkplain Predefined#isHarmless harmless} built-ins, and limits on its heap,
 * its stack and its steps.
 */
final class ConfinedLisp implements AutoCloseable {
  private static final HeapOptions HEAP =
      HeapOptions.DEFAULT.withSizes(1 << 19, 128 << 20).withStackWords(1 << 17);

  /** One operation on larger integers could outlast the time limit, and cannot be interrupted. */
  private static final int INTEGER_BITS = 1 << 18;

  private static final int EXPANSION_STEPS = 1_000_000;

  private static final int MOST_DEFINITIONS_OF_A_FORM = 10_000;

  /** Stands in for a built-in. It gets the arguments, and returns the value. */
  interface Substitute {
    int apply(List<Form> arguments);
  }

  /** An error that a computation signalled, with its handler's arguments. */
  record Signal(Known handler, Form what, Form where, @Nullable String detail) {}

  /** A value; or else a signal; or neither, if the computation was stopped. */
  record Outcome(@Nullable Form value, @Nullable Signal signal) {}

  final Vm vm;
  private final Heap heap;
  private final Form.Holder forms;
  private final Watchdog watchdog;
  private final Map<Known, Form> handlers = new LinkedHashMap<>();
  private final Map<String, Form> expanders = new HashMap<>();
  private final List<Form> redefined = new ArrayList<>();
  private @Nullable Signal signal;

  ConfinedLisp(Function<HeapOptions, Heap> heaps) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Host host = new Host(InputStream.nullInputStream(), nowhere, nowhere);
    host.allowsFiles = false;
    host.allowsCommands = false;
    host.maxIntegerBits = INTEGER_BITS;
    heap = heaps.apply(HEAP);
    int stress = heap.stress();
    heap.setStress(0);
    vm = Boot.newVm(heap, host);
    forms = new Form.Holder(vm);
    vm.errors.setReporter(
        new Reporter() {
          @Override
          public void exhausted(String message) {
            throw new Watchdog.Stopped();
          }
        });
    withholdBuiltins();
    makeHandlers();
    heap.setWatcher(
        new StoreWatcher() {

          @Override
          public void definitionChanging(int symbol) {
            if (redefined.size() < MOST_DEFINITIONS_OF_A_FORM) {
              redefined.add(hold(symbol));
            }
          }
        });
    heap.setStress(stress);
    watchdog = new Watchdog(vm.safePoints);
  }

  /** A withheld function stops the computation, and a withheld macro expands into nil. */
  private void withholdBuiltins() {
    Form function =
        newFunction(arguments -> {
          throw new Watchdog.Stopped();
        });
    Form expander = newFunction(arguments -> Word.NIL);
    Form macro = hold(heap.cons(vm.symbol(Known.MACRO), expander.word()));
    for (BuiltinInfo info : BuiltinInfo.all()) {
      if (!Predefined.isHarmless(info)) {
        define(info.name(), info.macro() ? macro : function);
      }
    }
  }

  private void makeHandlers() {
    for (Known known : Known.values()) {
      if (known.lispName().startsWith("err:")) {
        handlers.put(known, newFunction(arguments -> note(known, arguments)));
      }
    }
  }

  private int note(Known handler, List<Form> arguments) {
    if (!arguments.isEmpty()) {
      Form where = arguments.getLast();
      signal = new Signal(handler, arguments.get(0), where, vm.errors.detail());
    }
    throw new Watchdog.Stopped();
  }

  /** Has a built-in function do something else. A call with a wrong count is still an error. */
  void substitute(String name, Substitute substitute) {
    BuiltinInfo info = Objects.requireNonNull(Predefined.builtin(name));
    Substitute counted =
        arguments -> {
          if (!info.accepts(arguments.size())) {
            throw vm.errors.count();
          }
          return substitute.apply(arguments);
        };
    define(name, newFunction(counted));
    redefined.clear();
  }

  private void define(String name, Form definition) {
    int symbol = vm.symbols.intern(name);
    heap.setDefinition(symbol, definition.word());
  }

  private Form newFunction(Substitute substitute) {
    NativeFunction function =
        new JavaFunction(0, NativeFunction.NO_LIMIT) {

          @Override
          public int apply(int base, int count) {
            List<Form> arguments = new ArrayList<>();
            for (int i = 0; i < count; i++) {
              arguments.add(hold(vm.roots.stack[base + i]));
            }
            return substitute.apply(arguments);
          }
        };
    return hold(vm.codes.newCode(Word.NIL, function, 0));
  }

  Form hold(int word) {
    return forms.hold(word);
  }

  /** What the head of a form means now, as if no built-in had been withheld or substituted. */
  OperatorMeaning meaning(Form head) {
    int definition = head.isSymbol() ? heap.definition(head.word()) : head.word();
    if (Word.isMarker(definition)) {
      return definition == Word.UNBOUND
          ? new OperatorMeaning.Undefined()
          : new OperatorMeaning.Special(SpecialForm.of(definition));
    }
    boolean isMacro = Macros.isMacro(vm, definition);
    int function = isMacro ? heap.cdr(definition) : definition;
    if (heap.is(Kind.CODE, function)) {
      BuiltinInfo info =
          vm.codes.isPredefined(function)
              ? vm.codes.info(function)
              : Predefined.builtin(head.name());
      boolean isAlias = info != null && head.isSymbol() && !info.name().equals(head.name());
      if (info != null && info.macro() == isMacro && (isMacro || !isAlias)) {
        return new OperatorMeaning.Builtin(info);
      }
    }
    return isMacro ? new OperatorMeaning.Macro(hold(function)) : new OperatorMeaning.Other();
  }

  /** The interned symbols that have been given a definition since the last call. */
  List<Form> takeRedefined() {
    List<Form> symbols = new ArrayList<>(redefined);
    redefined.clear();
    symbols.removeIf(
        symbol -> Word.isMarker(heap.definition(symbol.word())) || !isInterned(symbol));
    return symbols;
  }

  private boolean isInterned(Form symbol) {
    Form found =
        attempt(() -> vm.symbols.find(heap.name(symbol.word()), vm.symbols.standard())).value();
    return found != null && found.isCons() && found.car().word() == symbol.word();
  }

  /** The names of the interned symbols that have a value. */
  Set<String> variables() {
    Set<String> names = new HashSet<>();
    attempt(() -> {
      int table = vm.symbols.standard();
      for (int i = 0; i < heap.vectorLength(table); i++) {
        for (int list = heap.element(table, i); heap.isCons(list); list = Lists.next(vm, list)) {
          int symbol = heap.car(list);
          if (heap.isSymbol(symbol) && heap.value(symbol) != Word.UNBOUND) {
            names.add(Boxes.text(heap, heap.name(symbol)));
          }
        }
      }
      return Word.NIL;
    });
    return names;
  }

  /** That of a symbol that has one, and is no special form. */
  Form definition(Form symbol) {
    return hold(heap.definition(symbol.word()));
  }

  boolean hasValue(Form symbol) {
    return heap.value(symbol.word()) != Word.UNBOUND;
  }

  /** The expander of a predefined macro, withheld or not. */
  Form expander(BuiltinInfo macro) {
    return expanders.computeIfAbsent(macro.name(), name -> hold(vm.codes.builtinNamed(name)));
  }

  /** Expands a macro call by one step. */
  Outcome expand(Form expander, Form call) {
    return attempt(() -> {
      int frame = vm.beginCall(expander.word());
      int head = heap.car(call.word());
      vm.roots.stack[frame] = heap.isSymbol(head) ? head : Word.NIL;
      heap.push(heap.cdr(call.word()));
      return vm.orUnwind(vm.tryFinishCall(frame));
    });
  }

  Outcome evaluate(Form form, int steps) {
    return attempt(steps, () -> vm.eval(form.word()));
  }

  /** Runs a computation that returns a word. Anything that allocates in the heap must be in one. */
  Outcome attempt(IntSupplier computation) {
    return attempt(EXPANSION_STEPS, computation);
  }

  private Outcome attempt(int steps, IntSupplier computation) {
    signal = null;
    try (Landing landing = vm.exits.openLanding(false)) {
      try {
        handlers.forEach((variable, handler) -> heap.bind(vm.symbol(variable), handler.word()));
        return new Outcome(hold(watchdog.limit(steps, computation)), null);
      } catch (Watchdog.Stopped | Unwind | Quit | StackOverflowError | OutOfMemoryError cut) {
        landing.reset();
        return new Outcome(null, signal);
      } finally {
        signal = null;
      }
    }
  }

  /** Runs the checker's own work on behalf of a substitute, outside the limits of its caller. */
  void exempt(Runnable work) {
    watchdog.exempt(work);
  }

  @Override
  public void close() {
    watchdog.close();
  }
}
