package utilisp.api;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.gc.Word;

/**
 * A handle on a Lisp value, which keeps it alive and follows it through collections. The value is
 * let go on {@link #close}, or else some time after the handle has become garbage in Java.
 *
 * <p>The {@code as} methods throw {@link ClassCastException} for a value of another type. Using a
 * handle that is closed, or whose Lisp is, throws {@link IllegalStateException}.
 */
public final class Value implements AutoCloseable {
  /** Enough for any sensible value, and an end for a circular one. */
  private static final Limits PRINTED = new Limits(0, 0, 1 << 20);

  final Lisp lisp;
  final Handles.Slot slot;

  Value(Lisp lisp, Handles handles, int word) {
    this.lisp = lisp;
    this.slot = handles.newSlot(this, word);
  }

  /** The name of the type: {@code fixnum}, {@code symbol}, {@code cons}, {@code code} and so on. */
  public String type() {
    return lisp.enter(in -> in.heap.kindOf(in.word(this)).label());
  }

  public boolean isNil() {
    return lisp.enter(in -> in.word(this) == Word.NIL);
  }

  /** Whether the two handles are on the very same object, as {@code eq} tells. */
  public boolean isSame(Value other) {
    return lisp == other.lisp && lisp.enter(in -> in.word(this) == in.word(other));
  }

  /**
   * An integer.
   *
   * @throws ArithmeticException if it does not fit
   */
  public long asLong() {
    return asBigInteger().longValueExact();
  }

  public BigInteger asBigInteger() {
    return lisp.enter(in -> new ToJava(in).integer(in.word(this)));
  }

  /** Any number, as the nearest {@code double}. */
  public double asDouble() {
    return lisp.enter(in -> new ToJava(in).number(in.word(this)));
  }

  /** A string, or the name of a symbol, read as UTF-8. */
  public String asString() {
    return new String(asBytes(), StandardCharsets.UTF_8);
  }

  /** A copy of the bytes of a string, or of the name of a symbol. */
  public byte[] asBytes() {
    return lisp.enter(in -> new ToJava(in).bytes(in.word(this)));
  }

  /** New handles on the elements of a proper list or a vector. */
  public List<Value> asList() {
    return lisp.enter(in -> new ToJava(in).handles(in.word(this)));
  }

  /**
   * A deep copy as Java data: null for {@code nil}, {@code true} for {@code t}, {@link Long} or
   * {@link BigInteger}, {@link Double}, {@link String}, {@link Symbol}, {@link List} for a proper
   * list, {@code Object[]} for a vector, {@link java.util.Map} for an {@code equal} table. Anything
   * else, and the link that closes a cycle, is a new handle. What is shared is copied once.
   *
   * @throws LispException if lists share their tails so much that the copy would dwarf the heap
   */
  public @Nullable Object toJava() {
    return lisp.enter(in -> Optional.ofNullable(new ToJava(in).copy(in.word(this)))).orElse(null);
  }

  /** Calls this value as {@code funcall} does; {@link Lisp#valueOf} converts the arguments. */
  public Value call(@Nullable Object... arguments) {
    return lisp.enter(in -> in.call(in.word(this), arguments));
  }

  /** Another handle on the same value, which stays when this one is closed. */
  public Value retain() {
    return lisp.enter(in -> in.hold(in.word(this)));
  }

  /** Lets the value go. It never waits, and may be repeated. */
  @Override
  public void close() {
    slot.release();
  }

  /** The value as {@code prin1} shows it, cut off after a megabyte. */
  @Override
  public String toString() {
    return slot.isReleased() || lisp.isClosed()
        ? "(a closed handle)"
        : lisp.enter(in -> Printer.text(in.vm, in.word(this), true, PRINTED));
  }
}
