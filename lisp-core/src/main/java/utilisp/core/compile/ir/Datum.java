package utilisp.core.compile.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * A Lisp value held for the length of one compilation. Macro expanders allocate, so the compiler
 * never holds a word. Two data of one {@link DatumPool} are the same object if they are {@code eq}.
 */
public final class Datum {
  private final DatumPool pool;
  private final int[] block;
  private final int index;
  private @Nullable Datum car;
  private @Nullable Datum cdr;

  Datum(DatumPool pool, int[] block, int index) {
    this.pool = pool;
    this.block = block;
    this.index = index;
  }

  /** Stale after the next allocation. */
  public int word() {
    return block[index];
  }

  public boolean isCons() {
    return Word.isPointer(word()) && pool.heap.isCons(word());
  }

  public boolean isSymbol() {
    return pool.heap.isSymbol(word());
  }

  public Kind kind() {
    return pool.heap.kindOf(word());
  }

  public boolean isNil() {
    return word() == Word.NIL;
  }

  /** Whether the word is the same after every collection. */
  public boolean isImmediate() {
    return !Word.isPointer(word()) || isNil() || word() == Word.T;
  }

  public Datum car() {
    if (car == null) {
      pool.watch(this, Aspect.CAR);
      car = pool.of(pool.heap.car(word()));
    }
    return car;
  }

  public Datum cdr() {
    if (cdr == null) {
      pool.watch(this, Aspect.CDR);
      cdr = pool.of(pool.heap.cdr(word()));
    }
    return cdr;
  }

  /** The conses of this list, up to its first atom. */
  public List<Datum> tails() {
    List<Datum> tails = new ArrayList<>();
    for (Datum rest = this; rest.isCons(); rest = rest.cdr()) {
      if (tails.size() > pool.size()) {
        throw new Refusal("circular form");
      }
      tails.add(rest);
    }
    return tails;
  }

  public List<Datum> elements() {
    List<Datum> elements = new ArrayList<>();
    for (Datum tail : tails()) {
      elements.add(tail.car());
    }
    return elements;
  }
}
