package utilisp.core.vm;

import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Checks and coerces arguments. A method that returns has not allocated. */
public final class Check extends HeapUser {
  private static final int MAX_CHARACTER = 255;

  private final Errors errors;

  Check(Vm vm, Errors errors) {
    super(vm);
    this.errors = errors;
  }

  /** The Java value of a fixnum. */
  public int fixnum(int x) {
    if (!Word.isFixnum(x)) {
      throw errors.type(x);
    }
    return Word.fixnumValue(x);
  }

  /** The Java value of an optional fixnum. */
  public int fixnum(int x, int ifAbsent) {
    return x == Word.ABSENT ? ifAbsent : fixnum(x);
  }

  /** The Java value of a fixnum that is not negative. */
  public int count(int x) {
    int count = fixnum(x);
    if (count < 0) {
      throw errors.type(x);
    }
    return count;
  }

  /** The Java value of an index into something of this length. */
  public int index(int x, int length) {
    int index = fixnum(x);
    if (index < 0 || index >= length) {
      throw errors.index(x);
    }
    return index;
  }

  public int cons(int x) {
    if (!heap.isCons(x)) {
      throw errors.type(x);
    }
    return x;
  }

  public int symbol(int x) {
    if (!heap.isSymbol(x)) {
      throw errors.type(x);
    }
    return x;
  }

  /** A symbol that may be bound and assigned. */
  public int variable(int x) {
    if (symbol(x) == Word.NIL || x == Word.T) {
      throw errors.signal(Known.ERR_VARIABLE, x);
    }
    return x;
  }

  /** An object of a kind that {@link Heap#is} knows. */
  public int kind(Kind kind, int x) {
    if (!heap.is(kind, x)) {
      throw errors.type(x);
    }
    return x;
  }

  /** A string, or the name of a symbol. */
  public int str(int x) {
    return heap.isSymbol(x) ? heap.name(x) : kind(Kind.STRING, x);
  }

  /** The code that a fixnum from 0 to 255 is, or that a {@link #str} starts with. */
  public int character(int x) {
    if (!Word.isFixnum(x)) {
      int string = str(x);
      return Boxes.length(heap, string) == 0 ? 0 : Boxes.byteAt(heap, string, 0);
    }
    int code = count(x);
    if (code > MAX_CHARACTER) {
      throw errors.type(x);
    }
    return code;
  }
}
