package utilisp.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Exits;
import utilisp.core.vm.JavaFunction;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * The code piece of a {@link HostFunction}.
 *
 * <p>The host's code sees none of the evaluator's own exceptions, since it might swallow them or
 * call Lisp again on the way out. An exit, interrupt or {@code quit} that has to pass it is noted
 * in its {@link Call}, and goes on once the function has ended, however that is.
 */
final class HostCode extends JavaFunction {
  /** One call in progress. */
  static final class Call {
    /** Where in the root stack an exit is kept suspended. */
    final int suspension;

    /** The interrupt or {@code quit} that ended a call back into Lisp. */
    @Nullable LispException ending;

    boolean exiting;

    Call(int suspension) {
      this.suspension = suspension;
    }
  }

  private final RequestServer in;
  private final Vm vm;
  private final String name;
  private final HostFunction function;

  private HostCode(RequestServer in, String name, int minArgs, int maxArgs, HostFunction function) {
    super(minArgs, maxArgs);
    this.in = in;
    this.vm = in.vm;
    this.name = name;
    this.function = function;
  }

  static int newCode(
      RequestServer in, String name, int minArgs, int maxArgs, HostFunction function) {
    HostCode code = new HostCode(in, name, minArgs, maxArgs, function);
    return in.vm.codes.newCode(in.vm.symbols.intern(name), code, 0);
  }

  @Override
  public int apply(int base, int count) {
    Call call = new Call(vm.roots.top);
    for (int i = 0; i < Exits.SUSPENSION_WORDS; i++) {
      vm.heap.push(Word.NIL);
    }
    List<Value> arguments = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      arguments.add(in.hold(vm.roots.stack[base + i]));
    }
    Streams.of(vm).flushAll();
    try {
      return run(call, Collections.unmodifiableList(arguments));
    } finally {
      arguments.forEach(Value::close);
      in.handles.sweep();
    }
  }

  private int run(Call call, List<Value> arguments) {
    Call outer = in.hostCall;
    in.hostCall = call;
    Object result = null;
    Throwable thrown = null;
    try {
      result = function.call(arguments);
    } catch (Throwable e) {
      thrown = e;
    } finally {
      in.hostCall = outer;
    }
    if (call.ending != null) {
      throw call.ending.kind() == LispException.Kind.QUIT
          ? new Quit(call.ending.exitStatus().orElseThrow())
          : in.abandon(call.ending);
    }
    if (call.exiting) {
      return vm.exits.resume(call.suspension);
    }
    vm.safePoints.checkInterrupt();
    if (thrown != null) {
      throw in.failed(name, thrown);
    }
    return convert(result);
  }

  private int convert(@Nullable Object result) {
    try {
      return in.wordOf(result);
    } catch (Unwind | Quit passing) {
      throw passing;
    } catch (RuntimeException e) {
      throw in.failed(name, e);
    }
  }
}
