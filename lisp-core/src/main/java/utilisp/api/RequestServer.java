package utilisp.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.api.LispException.Kind;
import utilisp.core.list.Lists;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.report.Problem;
import utilisp.core.report.Sink;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Exits;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * The inside of a {@link Lisp}: runs the host's requests on the Lisp's thread, and turns whatever
 * cuts one short into a {@link LispException}. Requests nest when a host function calls back.
 */
final class RequestServer extends HeapUser implements Sink {
  private record HostFailure(String function, Throwable thrown) {}

  /** How long the cleanups may take after an interrupt. They can loop, or throw it off. */
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);

  final Vm vm;
  final Handles handles;

  /** The innermost call of a host function that is running. */
  HostCode.@Nullable Call hostCall;

  private final Lisp lisp;

  /** Why the innermost request is being abandoned; a cleanup that fails replaces it. */
  private @Nullable LispException failure;

  /** The latest exception given to a host function. Its handler has had its turn. */
  private @Nullable LispException lastThrown;

  /** What a host function threw, while the handler for that runs. */
  private @Nullable HostFailure hostFailure;

  private boolean interrupting;

  /** When the grace of the outermost request's first interrupt ends, if it has had one. */
  private volatile @Nullable Long graceEnd;

  private boolean cutShort;

  RequestServer(Lisp lisp, Vm vm) {
    super(vm);
    this.lisp = lisp;
    this.vm = vm;
    this.handles = new Handles(vm.roots);
  }

  <T> T enter(Function<RequestServer, T> request) {
    int base = vm.roots.top;
    int mark = vm.exits.mark();
    LispException outerFailure = failure;
    failure = null;
    handles.sweep();
    List<T> result = new ArrayList<>(1);
    try {
      if (TopLevel.of(vm).attempt(() -> result.add(request.apply(this)))) {
        return result.get(0);
      }
      throw thrown(failure != null ? failure : exit("the program called toplevel"));
    } catch (Quit quit) {
      if (cutShort) {
        throw thrown(
            new LispException(Kind.INTERRUPTED, "interrupted; the cleanups took too long", 0));
      }
      int status = quit.status();
      throw thrown(new LispException(Kind.QUIT, "the program quit with status " + status, status));
    } catch (Unwind passing) {
      // With no room for a landing, the failure is the outer request's.
      outerFailure = failure != null ? failure : outerFailure;
      suspend(base, mark);
      throw exit("a non-local exit is leaving the host function");
    } finally {
      failure = outerFailure;
      Streams.of(vm).flushAll();
    }
  }

  private static LispException exit(String message) {
    return new LispException(Kind.EXIT, message, 0);
  }

  private LispException thrown(LispException exception) {
    if (hostCall != null) {
      lastThrown = exception;
      if (exception.kind() == Kind.QUIT || exception.kind() == Kind.INTERRUPTED) {
        hostCall.ending = exception;
      }
    }
    return exception;
  }

  /** Only from inside a host function can an exit have a target beyond the request. */
  private void suspend(int base, int mark) {
    HostCode.Call call = Objects.requireNonNull(hostCall);
    vm.exits.suspend(base, mark, Word.SIGNAL);
    int[] stack = vm.roots.stack;
    System.arraycopy(stack, base, stack, call.suspension, Exits.SUSPENSION_WORDS);
    call.exiting = true;
  }

  // Requests

  Value eval(Source source) {
    try (RootScope scope = heap.openScope()) {
      Root last = scope.hold(Word.NIL);
      Loader.forEachForm(vm, source, form -> last.set(vm.eval(form)));
      return hold(last.get());
    }
  }

  Value call(int function, @Nullable Object[] arguments) {
    try (RootScope scope = heap.openScope()) {
      Root held = scope.hold(function);
      List<Root> converted = new ArrayList<>();
      for (Object argument : arguments) {
        converted.add(scope.hold(wordOf(argument)));
      }
      return hold(vm.call(held.get(), converted.stream().mapToInt(Root::get).toArray()));
    }
  }

  /** The interned symbol, which must be one that can be assigned. Allocates. */
  int variable(String name) {
    int symbol = vm.symbols.intern(name);
    if (symbol == Word.NIL || symbol == Word.T) {
      throw new IllegalArgumentException(name + " is not a variable");
    }
    return symbol;
  }

  /** Gives each interned symbol that has a value and can be assigned. Nothing may be allocated. */
  void forEachVariable(IntConsumer action) {
    int table = vm.symbols.standard();
    for (int i = 0; i < heap.vectorLength(table); i++) {
      // A program can spoil the table.
      int list = heap.element(table, i);
      for (int rest = Lists.isProper(heap, list) ? list : Word.NIL;
          rest != Word.NIL;
          rest = heap.cdr(rest)) {
        int symbol = heap.car(rest);
        if (symbol != Word.NIL
            && symbol != Word.T
            && heap.isSymbol(symbol)
            && heap.value(symbol) != Word.UNBOUND) {
          action.accept(symbol);
        }
      }
    }
  }

  String nameOf(int symbol) {
    return Boxes.text(heap, heap.name(symbol));
  }

  // Values

  Value hold(int word) {
    return new Value(lisp, handles, word);
  }

  int word(Value value) {
    if (value.lisp != lisp) {
      throw new IllegalArgumentException("this value belongs to another Lisp");
    }
    return handles.word(value.slot);
  }

  /** Allocates. */
  int wordOf(@Nullable Object javaValue) {
    try (RootScope scope = heap.openScope()) {
      return new ToLisp(this, scope).word(javaValue);
    }
  }

  // Failures

  /** For {@code SafePoints.interrupt}. */
  void interruptNow() {
    if (isOverdue()) {
      cutShort = true;
      throw Quit.withoutStatus(); // Which no cleanup sees.
    }
    if (graceEnd == null) {
      graceEnd = System.nanoTime() + GRACE_NANOS;
    }
    interrupting = true;
    try {
      throw vm.errors.exhausted("interrupted");
    } finally {
      interrupting = false;
    }
  }

  /** Whether the request is still running long after an interrupt. From any thread. */
  boolean isOverdue() {
    Long end = graceEnd;
    return end != null && System.nanoTime() - end > 0;
  }

  /** Follows an outermost request. */
  void forgetInterrupts() {
    vm.safePoints.interrupt(null);
    graceEnd = null;
    cutShort = false;
  }

  /** Has the innermost request end with an exception that exists already. */
  Unwind abandon(LispException reason) {
    failure = reason;
    return vm.exits.abandon();
  }

  /** Signals what a host function threw, unless that is a failure of its own call into Lisp. */
  @SuppressWarnings("ReferenceEquality")
  Unwind failed(String function, Throwable thrown) {
    if (thrown instanceof LispException passing && passing == lastThrown) {
      return abandon(passing);
    }
    HostFailure outer = hostFailure;
    hostFailure = new HostFailure(function, thrown);
    try {
      heap.push(vm.symbols.intern(function));
      int description = Boxes.newString(heap, thrown.toString());
      return vm.errors.signalAt(Known.ERR_FUNCTION, description, heap.pop(), null);
    } finally {
      hostFailure = outer;
    }
  }

  @Override
  public void report(Problem problem) {
    boolean exhausted =
        problem.message().startsWith("out of memory")
            || problem.message().startsWith("stack overflow");
    Kind kind = interrupting ? Kind.INTERRUPTED : exhausted ? Kind.EXHAUSTED : Kind.ERROR;
    failure = new LispException(kind, problem, null, null);
  }

  @Override
  public void report(Problem problem, int culprit) {
    if (hostFailure != null && problem.handler() == Known.ERR_FUNCTION) {
      Problem reworded =
          new Problem(
              problem.handler(),
              problem.place(),
              hostFailure.function() + " threw " + hostFailure.thrown(),
              null,
              problem.backtrace());
      failure = new LispException(Kind.HOST_FAILURE, reworded, hold(culprit), hostFailure.thrown());
    } else {
      failure = new LispException(Kind.ERROR, problem, hold(culprit), null);
    }
  }
}
