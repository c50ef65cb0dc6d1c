package utilisp.core.read;

import java.math.BigInteger;
import utilisp.core.number.Numerals;
import utilisp.core.stream.Bytes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Word;

/** Tells which tokens are numbers, and makes them. */
final class NumberToken {
  private static final int DECIMAL = 10;

  /** So many decimal digits always fit a {@code long}. */
  private static final int LONG_DIGITS = 18;

  private final Scanner scanner;
  private final Bytes token;

  /** The token so far, in Java's spelling. */
  private final StringBuilder spelling = new StringBuilder();

  private int position;

  private NumberToken(Scanner scanner) {
    this.scanner = scanner;
    this.token = scanner.text;
  }

  /** The number that the scanner's token spells, or {@code Word.ABSENT}. */
  static int parse(Vm vm, Scanner scanner) {
    boolean possible = scanner.has(scanner.text.at(0), Syntax.SIGN | Syntax.DIGIT);
    return possible ? new NumberToken(scanner).parse(vm) : Word.ABSENT;
  }

  private int parse(Vm vm) {
    if (!takeInteger()) {
      return Word.ABSENT;
    }
    if (position == token.length()) {
      return integer(vm, spelling.toString());
    }
    if (take(Syntax.POINT)) {
      spelling.append('.');
      takeDigits();
    }
    if (take(Syntax.EXPONENT)) {
      spelling.append('e');
      if (!takeInteger()) {
        return Word.ABSENT;
      }
    }
    if (position < token.length()) {
      return Word.ABSENT;
    }
    double value = Double.parseDouble(spelling.toString());
    if (Double.isInfinite(value)) {
      String explanation = "the number at " + scanner.place(scanner.line()) + " is too large";
      throw vm.errors.signal(Known.ERR_FLOATING_OVERFLOW, Word.NIL, explanation);
    }
    return Boxes.newFlonum(vm.heap, value);
  }

  private static int integer(Vm vm, String text) {
    if (text.length() <= LONG_DIGITS) {
      return Boxes.newInteger(vm.heap, Long.parseLong(text));
    }
    boolean negative = text.charAt(0) == '-';
    BigInteger magnitude = Numerals.parse(vm, text.substring(negative ? 1 : 0), DECIMAL);
    return Boxes.newInteger(vm.heap, negative ? magnitude.negate() : magnitude);
  }

  private boolean takeInteger() {
    if (take(Syntax.SIGN) && scanner.has(token.at(position - 1), Syntax.MINUS)) {
      spelling.append('-');
    }
    return takeDigits();
  }

  /** The digit bit gives no value to a byte that has none. */
  private boolean takeDigits() {
    int start = position;
    while (position < token.length()
        && token.at(position) >= '0'
        && token.at(position) <= '9'
        && take(Syntax.DIGIT)) {
      spelling.append((char) token.at(position - 1));
    }
    return position > start;
  }

  private boolean take(int bit) {
    boolean fits = position < token.length() && scanner.has(token.at(position), bit);
    if (fits) {
      position++;
    }
    return fits;
  }
}
