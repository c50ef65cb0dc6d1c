package utilisp.core.print;

import java.math.BigInteger;
import utilisp.core.number.Numerals;
import utilisp.core.read.Syntax;
import utilisp.core.stream.ByteSink;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Writes the objects that have no parts to show, without allocating. */
final class Atoms {
  private static final int STANDARD_DIGITS = 7;

  /** Converting a longer bignum only to cut it off would hold up an error message. */
  private static final int LONGEST_CUT_BIGNUM_BYTES = 1 << 16;

  /** After {@code #}, each of these starts something other than the rest of a symbol. */
  private static final String SHARP_FOLLOWERS = "xXoObB\\!#`,+-0123456789";

  private final Vm vm;

  Atoms(Vm vm) {
    this.vm = vm;
  }

  /** Signals if a variable that the text of such an atom depends on is unfit. */
  void checkVariables(Kind kind, boolean slashify) {
    if (kind == Kind.FLONUM && vm.check.fixnum(vm.value(Known.DIGITS)) <= 0) {
      throw vm.errors.type(vm.value(Known.DIGITS));
    }
    if (slashify && (kind == Kind.SYMBOL || kind == Kind.STRING)) {
      Syntax.checkTable(vm, vm.value(Known.READTABLE));
    }
  }

  /** Signals nothing: for an unfit {@code readtable} or {@code digits} it takes the standard. */
  void write(int x, Kind kind, Style style, ByteSink out) {
    switch (kind) {
      case FIXNUM -> writeDecimal(Word.fixnumValue(x), out);
      case BIGNUM -> writeBignum(x, out);
      case FLONUM -> {
        int digits = Limits.countIn(vm, Known.DIGITS);
        int places = digits == 0 ? STANDARD_DIGITS : digits;
        FlonumText.write(Boxes.flonumValue(vm.heap, x), places, style == Style.EXACT, out);
      }
      case SYMBOL -> writeName(vm.heap.name(x), style, out);
      case STRING -> writeString(x, style, out);
      case VECTOR, REFERENCE -> {
        out.write(kind == Kind.VECTOR ? "V#" : "R#");
        writeDecimal(Word.address(x), out);
      }
      case CODE -> writeNamed("C#", vm.codes.name(x), Style.PLAIN, out);
      case STREAM -> writeNamed("S#", vm.heap.slot(x, Format.STREAM_NAME), Style.SLASHIFIED, out);
      case TABLE -> {
        out.write("T#{" + vm.tables().kind(x).label() + " ");
        writeDecimal(vm.tables().count(x), out);
        out.write('}');
      }
      default -> out.write("#<" + kind.label() + ">");
    }
  }

  private void writeNamed(String prefix, int name, Style style, ByteSink out) {
    out.write(prefix);
    write(name, vm.heap.kindOf(name), style, out);
  }

  private static void writeDecimal(int value, ByteSink out) {
    if (value < 0) {
      out.write('-');
    }
    int magnitude = Math.abs(value);
    if (magnitude >= 10) {
      writeDecimal(magnitude / 10, out);
    }
    out.write('0' + magnitude % 10);
  }

  private void writeBignum(int bignum, ByteSink out) {
    BigInteger value = Boxes.integerValue(vm.heap, bignum);
    if (Boxes.length(vm.heap, bignum) > Math.max(out.room(), LONGEST_CUT_BIGNUM_BYTES)) {
      // A sink that is only measuring must still find that it does not fit.
      out.write("#<integer of " + value.bitLength() + " bits>");
      out.overflow();
    } else {
      out.write(Numerals.decimal(vm, value));
    }
  }

  private void writeName(int name, Style style, ByteSink out) {
    int table = readtable(style);
    int length = Boxes.length(vm.heap, name);
    for (int i = 0; i < length && out.room() >= 0; i++) {
      int code = Boxes.byteAt(vm.heap, name, i);
      int bits = style == Style.PLAIN ? 0 : bits(table, code);
      if ((bits & (i == 0 ? Syntax.SLASH_FIRST : Syntax.SLASH_LATER)) != 0
          || (i == 0 && style.isPretty() && (bits & Syntax.MACRO) != 0 && !survivesSharp(name))) {
        out.write('/');
      }
      out.write(code);
    }
  }

  /** Whether the name starts with {@code #}, and the reader will yet make this symbol of it. */
  private boolean survivesSharp(int name) {
    return Boxes.byteAt(vm.heap, name, 0) == '#'
        && (Boxes.length(vm.heap, name) == 1
            || SHARP_FOLLOWERS.indexOf(Boxes.byteAt(vm.heap, name, 1)) < 0);
  }

  private void writeString(int string, Style style, ByteSink out) {
    if (style == Style.PLAIN) {
      writeName(string, style, out);
      return;
    }
    int table = readtable(style);
    int length = Boxes.length(vm.heap, string);
    out.write('"');
    for (int i = 0; i < length && out.room() >= 0; i++) {
      int code = Boxes.byteAt(vm.heap, string, i);
      if ((bits(table, code) & Syntax.STRING_QUOTE) != 0) {
        out.write('"');
      }
      out.write(code);
    }
    out.write('"');
  }

  /** The current table, or {@code nil} for the standard one. */
  private int readtable(Style style) {
    int table = vm.heap.value(vm.symbol(Known.READTABLE));
    return style != Style.PLAIN && Syntax.isTable(vm.heap, table) ? table : Word.NIL;
  }

  private int bits(int table, int code) {
    int entry = table == Word.NIL ? Word.NIL : vm.heap.element(table, code);
    return Word.isFixnum(entry) ? Word.fixnumValue(entry) : Syntax.standard(code);
  }
}
