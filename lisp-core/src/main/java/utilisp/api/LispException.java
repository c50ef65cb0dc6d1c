package utilisp.api;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import utilisp.core.report.Problem;
import utilisp.core.vm.Known;
import utilisp.core.vm.SourcePlace;

/** A computation has ended without a value. Its bindings are undone, and the Lisp is usable. */
public final class LispException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What ended the computation. Later releases may add to these. */
  public enum Kind {
    /** A Lisp error that the program did not catch. */
    ERROR,
    /** A {@link HostFunction} threw the exception that {@link #getCause} gives. */
    HOST_FAILURE,
    /** The heap or the stack ran out. */
    EXHAUSTED,
    INTERRUPTED,
    /** The program called {@code quit} or {@code abend}. As ever, that skips its cleanup forms. */
    QUIT,
    /** The program called {@code toplevel}, or is leaving a {@link HostFunction} by a throw. */
    EXIT
  }

  private final Kind kind;
  private final @Nullable String handler;
  private final transient @Nullable Value value;
  private final @Nullable String source;
  private final int line;
  private final String[] backtrace;
  private final int status;

  LispException(Kind kind, Problem problem, @Nullable Value value, @Nullable Throwable cause) {
    super(problem.toString(), cause);
    Known variable = problem.handler();
    SourcePlace place = problem.place();
    this.kind = kind;
    this.handler = variable == null ? null : variable.lispName();
    this.value = value;
    this.source = place == null ? null : place.file();
    this.line = place == null ? 0 : place.line();
    this.backtrace = problem.backtrace().toArray(new String[0]);
    this.status = 0;
  }

  LispException(Kind kind, String message, int status) {
    super(message);
    this.kind = kind;
    this.handler = null;
    this.value = null;
    this.source = null;
    this.line = 0;
    this.backtrace = new String[0];
    this.status = status;
  }

  public Kind kind() {
    return kind;
  }

  /** Which error it was, as the name of its handler variable: {@code err:argument-type}, say. */
  public Optional<String> handler() {
    return Optional.ofNullable(handler);
  }

  /** The value at fault, which the handler got as its first argument. */
  public Optional<Value> value() {
    return Optional.ofNullable(value);
  }

  /** The name of the text or file whose form was being evaluated. */
  public Optional<String> source() {
    return Optional.ofNullable(source);
  }

  /** The line on which that form begins. */
  public OptionalInt line() {
    return source == null ? OptionalInt.empty() : OptionalInt.of(line);
  }

  /** The calls in progress, innermost first, with repeats folded and a long middle left out. */
  public List<String> backtrace() {
    return List.of(backtrace);
  }

  /** The status that the program gave to {@code quit}. */
  public OptionalInt exitStatus() {
    return kind == Kind.QUIT ? OptionalInt.of(status) : OptionalInt.empty();
  }
}
