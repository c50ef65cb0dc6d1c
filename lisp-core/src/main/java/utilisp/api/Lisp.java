package utilisp.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import utilisp.core.image.Images;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * One Lisp, with a heap of its own. Two share nothing.
 *
 * <p>Any thread may use it. Requests are served one at a time, on the Lisp's own thread, while the
 * caller waits; interrupting the caller interrupts its request. A computation that ends without a
 * value throws {@link LispException}, and nothing that a program does ends the JVM.
 */
public final class Lisp implements AutoCloseable {
  /** How often {@link #close} interrupts a computation whose cleanups keep it going. */
  private static final int CLOSING_MILLIS = 100;

  /**
   * A recursion that has needed more roots than this has touched megabytes of the thread's stack.
   */
  private static final int DEEP_STACK_WORDS = 1 << 17;

  private final LispThread thread;

  /** Held by the caller whose request is being served. */
  private final ReentrantLock turn = new ReentrantLock(true);

  /** Guards {@link #serving}, so that an interrupt never outlives the request that it is for. */
  private final Object interruptLock = new Object();

  private boolean serving;
  private volatile boolean closed;

  /** Null once closed, so that a handle that is left over does not keep the heap. */
  private volatile @Nullable RequestServer evaluator;

  Lisp(long stackBytes, Supplier<Vm> boot) {
    thread = new LispThread(stackBytes);
    try {
      Vm vm = thread.run(boot);
      RequestServer inside = new RequestServer(this, vm);
      TopLevel.of(vm).setSink(inside);
      evaluator = inside;
    } catch (RuntimeException e) {
      thread.end();
      throw e;
    }
  }

  /** A Lisp with the defaults of {@link LispBuilder}. */
  public static Lisp create() {
    return builder().build();
  }

  public static LispBuilder builder() {
    return new LispBuilder();
  }

  /** Reads and evaluates the forms in a text, one by one; returns the last value. */
  public Value eval(String text) {
    return eval(text, "eval");
  }

  /** The same, with the name that error messages give the text. */
  public Value eval(String text, String name) {
    Source source = Source.text(Objects.requireNonNull(name), text);
    return enter(in -> in.eval(source));
  }

  /** Loads a source file as {@code exfile} does, even if programs may not use files. */
  public void load(Path file) throws IOException {
    onFile(vm -> Loader.load(vm, Source.file(vm, file.toString(), file)));
  }

  /** Saves the session as {@code dumpfile} does, even if programs may not use files. */
  public void saveImage(Path file) throws IOException {
    onFile(vm -> Images.save(vm, file));
  }

  /** Calls the function of this name; {@link #valueOf} converts the arguments. */
  public Value call(String function, @Nullable Object... arguments) {
    return enter(in -> in.call(in.vm.symbols.intern(function), arguments));
  }

  /** Defines a function that takes any number of arguments. */
  public void define(String name, HostFunction function) {
    define(name, 0, -1, function);
  }

  /** Defines a function that takes exactly so many arguments. */
  public void define(String name, int arity, HostFunction function) {
    if (arity < 0) {
      throw new IllegalArgumentException("a function cannot take " + arity + " arguments");
    }
    define(name, arity, arity, function);
  }

  private void define(String name, int minArgs, int maxArgs, HostFunction function) {
    Objects.requireNonNull(function);
    run(in -> {
      int code = HostCode.newCode(in, name, minArgs, maxArgs, function);
      in.heap.setDefinition(in.vm.codes.name(code), code);
    });
  }

  /** The value of a variable, if it has one. */
  public Optional<Value> get(String variable) {
    return enter(in -> {
      int value = in.heap.value(in.vm.symbols.intern(variable));
      return value == Word.UNBOUND ? Optional.empty() : Optional.of(in.hold(value));
    });
  }

  /** Assigns a variable; {@link #valueOf} converts the value. */
  public void set(String variable, @Nullable Object value) {
    run(in -> {
      in.heap.push(in.variable(variable));
      int word = in.wordOf(value);
      in.heap.setValue(in.heap.pop(), word);
    });
  }

  /**
   * Copies Java data into the Lisp. Null and {@code false} are {@code nil}, {@code true} is {@code
   * t}. Integers of any width, finite {@code float}s and {@code double}s, {@link Symbol}s, {@link
   * HostFunction}s and this Lisp's {@link Value}s are themselves. Text and {@code byte[]} become
   * strings, a {@link java.util.Collection} a list, {@code Object[]} a vector, and a {@link
   * java.util.Map} an {@code equal} table.
   *
   * @throws IllegalArgumentException for anything else
   */
  public Value valueOf(@Nullable Object value) {
    return enter(in -> in.hold(in.wordOf(value)));
  }

  /**
   * Ends the request that is being served, if there is one, as soon as it is in Lisp code. Its
   * cleanup forms run, and can be interrupted in their turn; if it is still running after two
   * seconds, it ends without the rest of them. This never waits.
   */
  public void interrupt() {
    RequestServer inside = evaluator;
    synchronized (interruptLock) {
      if (serving && inside != null) {
        inside.vm.safePoints.interrupt(inside::interruptNow);
      }
    }
  }

  /**
   * Interrupts what is running, closes the program's files, and gives up the heap. The streams that
   * the builder was given stay open. It may be repeated.
   *
   * @throws UncheckedIOException if some of the program's output could not be written
   */
  @Override
  public void close() {
    if (thread.isCurrent()) {
      throw new IllegalStateException("a Lisp cannot be closed from inside its own host function");
    }
    closed = true;
    seizeTurn();
    try {
      RequestServer inside = evaluator;
      if (inside != null) {
        evaluator = null;
        List<String> losses = thread.run(() -> Streams.of(inside.vm).closeAll());
        if (!losses.isEmpty()) {
          throw new UncheckedIOException(new IOException(String.join("; ", losses)));
        }
      }
    } finally {
      thread.end();
      turn.unlock();
    }
  }

  private void seizeTurn() {
    boolean callerInterrupted = false;
    for (boolean seized = false; !seized; ) {
      interrupt();
      try {
        seized = turn.tryLock(CLOSING_MILLIS, TimeUnit.MILLISECONDS);
      } catch (InterruptedException _) {
        callerInterrupted = true;
      }
    }
    if (callerInterrupted) {
      Thread.currentThread().interrupt();
    }
  }

  boolean isClosed() {
    return closed;
  }

  /** Serves a request. One from a host function is already on the right thread, in its turn. */
  <T> T enter(Function<RequestServer, T> request) {
    if (thread.isCurrent()) {
      return Objects.requireNonNull(evaluator).enter(request);
    }
    try {
      turn.lockInterruptibly();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new LispException(LispException.Kind.INTERRUPTED, "interrupted", 0);
    }
    try {
      RequestServer inside = evaluator;
      if (closed || inside == null) {
        throw new IllegalStateException("this Lisp is closed");
      }
      return serve(inside, request);
    } finally {
      turn.unlock();
    }
  }

  private <T> T serve(RequestServer inside, Function<RequestServer, T> request) {
    synchronized (interruptLock) {
      serving = true;
    }
    int stackWords = inside.vm.roots.stack.length;
    boolean exhausted = false;
    try {
      return thread.run(() -> inside.enter(request), this::interrupt, inside::isOverdue);
    } catch (LispException e) {
      exhausted = e.kind() == LispException.Kind.EXHAUSTED;
      throw e;
    } finally {
      synchronized (interruptLock) {
        serving = false;
        inside.forgetInterrupts();
      }
      if (inside.vm.roots.stack.length > Math.max(DEEP_STACK_WORDS, exhausted ? 0 : stackWords)) {
        thread.renew();
      }
    }
  }

  void run(Consumer<RequestServer> request) {
    enter(in -> {
      request.accept(in);
      return in;
    });
  }

  private interface FileRequest {
    void run(Vm vm) throws IOException;
  }

  private void onFile(FileRequest request) throws IOException {
    Optional<IOException> failure =
        enter(in -> {
          try {
            request.run(in.vm);
            return Optional.empty();
          } catch (IOException e) {
            return Optional.of(e);
          }
        });
    if (failure.isPresent()) {
      throw failure.get();
    }
  }
}
