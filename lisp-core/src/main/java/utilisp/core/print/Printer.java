package utilisp.core.print;

import utilisp.core.print.Group.Context;
import utilisp.core.stream.ByteBuiltins;
import utilisp.core.stream.Bytes;
import utilisp.core.stream.Output;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Printing, for Java callers. A stream argument may be {@code Word.ABSENT}. */
public final class Printer {
  static final Limits UNLIMITED = new Limits(0, 0, Integer.MAX_VALUE);

  /** The bits that tell a byte inside a UTF-8 character from one that starts it. */
  private static final int CONTINUATION_MASK = 0xc0;

  private static final int CONTINUATION = 0x80;

  private Printer() {}

  /**
   * A value's text on one line. It calls no hook, allocates nothing in the heap and signals no
   * error, so it works when the heap or the stack is full.
   */
  public static String text(Vm vm, int x, boolean slashify, Limits limits) {
    return flat(vm, x, Style.of(slashify), limits);
  }

  /** The same, slashified and with the elements of vectors. */
  public static String contents(Vm vm, int x, Limits limits) {
    return flat(vm, x, Style.CONTENTS, limits);
  }

  /** The same with the reader's shorthands, the elements of vectors and all digits of flonums. */
  public static String detailed(Vm vm, int x, Limits limits) {
    return flat(vm, x, Style.EXACT, limits);
  }

  private static String flat(Vm vm, int x, Style style, Limits limits) {
    Bytes out = new Bytes(vm, limits.bytes());
    new Walk(vm, style, limits).writeFlat(x, Context.DATA, 1, out);
    return cutOff(out, limits);
  }

  /** The {@link #contents}, broken into indented lines. */
  public static String layout(Vm vm, int x, int width, Limits limits) {
    Bytes out = new Bytes(vm, limits.bytes());
    new Layout(new Walk(vm, Style.CONTENTS, limits), out, width, false).write(x, Context.DATA);
    return cutOff(out, limits);
  }

  private static String cutOff(Bytes text, Limits limits) {
    int end = Math.min(text.length(), limits.bytes());
    while (end > 0 && end < text.length() && (text.at(end) & CONTINUATION_MASK) == CONTINUATION) {
      end--;
    }
    return text.room() < 0 ? text.text(0, end).concat("...") : text.text(0, end);
  }

  /** What {@code prind} would write, but with flonums that read back exactly. */
  public static byte[] source(Vm vm, int x) {
    Bytes out = new Bytes(vm);
    Walk walk = new Walk(vm, Style.EXACT, UNLIMITED);
    new Layout(walk, out, ByteBuiltins.LINE_LENGTH, false).write(x, Context.DATA);
    out.write('\n');
    return out.toArray();
  }

  /** Whether the program has replaced any printing hook. */
  public static boolean hasHooks(Vm vm) {
    return StreamPrinter.of(vm).anyReplaced();
  }

  public static int print(Vm vm, int x, int stream) {
    return write(vm, x, stream, true, true);
  }

  public static int prin1(Vm vm, int x, int stream) {
    return write(vm, x, stream, true, false);
  }

  public static int princ(Vm vm, int x, int stream) {
    return write(vm, x, stream, false, false);
  }

  public static void prind(Vm vm, int x) {
    prind(vm, x, ByteBuiltins.LINE_LENGTH, false, UNLIMITED);
  }

  static void prind(Vm vm, int x, int width, boolean dense, Limits limits) {
    Output out = Streams.of(vm).output(Word.ABSENT);
    Context context = vm.value(Known.USEBQ) == Word.NIL ? Context.DATA : Context.CODE;
    new Layout(new Walk(vm, Style.PRETTY, limits), out, width, dense).write(x, context);
    out.write('\n');
    out.settle();
  }

  private static int write(Vm vm, int x, int argument, boolean slashify, boolean endsLine) {
    Streams streams = Streams.of(vm);
    try (RootScope scope = vm.openScope()) {
      Root stream = scope.hold(streams.orStandardOutput(argument));
      streams.output(stream.get());
      scope.bind(vm.symbol(Known.STANDARD_OUTPUT), stream.get());
      int result = StreamPrinter.of(vm).writeObject(x, slashify);
      Output out = streams.output(stream.get());
      if (endsLine) {
        out.write('\n');
      }
      out.settle();
      return result;
    }
  }
}
