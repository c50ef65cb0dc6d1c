package utilisp.core.read;

import java.math.BigInteger;
import utilisp.core.number.Numerals;
import utilisp.core.stream.Bytes;
import utilisp.core.stream.Input;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Reads what follows {@code #}. */
final class Sharp {
  private Sharp() {}

  static int read(Reader reader) {
    Scanner scanner = reader.scanner;
    int code = scanner.peek();
    return switch (code) {
      case Input.END -> throw scanner.unfinished();
      case '(' -> toVector(reader.vm, reader.readObject());
      case '\'' -> skipping(reader).readWrapped(Known.FUNCTION);
      case 'x', 'X' -> readInteger(skipping(reader), 16);
      case 'o', 'O' -> readInteger(skipping(reader), 8);
      case 'b', 'B' -> readInteger(skipping(reader), 2);
      case '\\' -> readCharacter(skipping(reader));
      case '!' -> {
        scanner.skipLine();
        yield reader.readObject();
      }
      default -> scanner.atTokenEnd() ? reader.intern(new byte[] {'#'}) : readPrefixed(reader);
    };
  }

  private static Reader skipping(Reader reader) {
    reader.scanner.next();
    return reader;
  }

  private static int toVector(Vm vm, int elements) {
    Heap heap = vm.heap;
    int length = 0;
    for (int rest = elements; heap.isCons(rest); rest = heap.cdr(rest)) {
      vm.safePoints.checkInterrupt();
      length++;
    }
    heap.push(elements);
    int vector = heap.newVector(length);
    int rest = heap.pop();
    for (int i = 0; i < length; i++, rest = heap.cdr(rest)) {
      heap.setElement(vector, i, heap.car(rest));
    }
    return vector;
  }

  /** Reads digits in two's complement: a first one of half the base or more is negative. */
  static int readInteger(Reader reader, int base) {
    Scanner scanner = reader.scanner;
    StringBuilder digits = new StringBuilder();
    boolean good = !scanner.atTokenEnd();
    while (!scanner.atTokenEnd()) {
      int code = scanner.next();
      good &= Character.digit(code, base) >= 0;
      digits.append((char) code);
    }
    if (!good) {
      throw scanner.malformed("a digit of base " + base + " is wrong or missing");
    }
    BigInteger value = Numerals.parse(reader.vm, digits.toString(), base);
    if (2 * Character.digit(digits.charAt(0), base) >= base) {
      value = value.subtract(BigInteger.valueOf(base).pow(digits.length()));
    }
    return Boxes.newInteger(reader.vm.heap, value);
  }

  static int readCharacter(Reader reader) {
    Heap heap = reader.vm.heap;
    int object = reader.readObject();
    if (!heap.isSymbol(object)) {
      return object;
    }
    int name = heap.name(object);
    if (Boxes.length(heap, name) == 1) {
      return Word.fixnum(Boxes.byteAt(heap, name, 0));
    }
    return switch (Boxes.text(heap, name)) {
      case "Backspace" -> Word.fixnum('\b');
      case "Tab" -> Word.fixnum('\t');
      case "Linefeed" -> Word.fixnum('\n');
      case "Page" -> Word.fixnum('\f');
      case "Return" -> Word.fixnum('\r');
      case "Space" -> Word.fixnum(' ');
      case "Rubout" -> Word.fixnum(0x7f);
      default -> Word.NIL;
    };
  }

  private static int readPrefixed(Reader reader) {
    Heap heap = reader.vm.heap;
    int object = reader.readObject();
    if (!heap.isSymbol(object)) {
      return object;
    }
    Bytes name = new Bytes(reader.vm);
    name.write('#');
    name.write(Boxes.bytes(heap, heap.name(object)));
    return reader.intern(name.toArray());
  }
}
