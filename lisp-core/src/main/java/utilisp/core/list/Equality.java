package utilisp.core.list;

import java.util.Arrays;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.SymbolTable;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Structural equality, and a hash that agrees with it. Neither allocates in the heap. */
@Chapter("Predicates")
public final class Equality {
  /** A hash looks at no more conses than this, and so ends on a cycle. */
  private static final int HASHED_CONSES = 1 << 16;

  private static final int DEEPEST_RECURSION = 256;

  /** Not the caches' multiplier: programs see the values of {@code hash} that this one gives. */
  private static final int MULTIPLIER = 0x9e3779b1;

  private Equality() {}

  @Builtin(
      name = "equal",
      args = "a b",
      help =
          "Whether a and b are eq, or numbers, strings, conses or vectors with the same contents.",
      readsOnly = true)
  public static boolean equal(Vm vm, int a, int b) {
    return a == b || (!Word.isFixnum(a) && equalAt(vm, a, b, 0));
  }

  private static boolean equalAt(Vm vm, int a, int b, int depth) {
    Heap heap = vm.heap;
    for (; a != b && heap.isCons(a) && heap.isCons(b); a = heap.cdr(a), b = heap.cdr(b)) {
      vm.safePoints.checkInterrupt();
      if (heap.car(a) != heap.car(b)
          && !(depth < DEEPEST_RECURSION
              ? equalAt(vm, heap.car(a), heap.car(b), depth + 1)
              : equalDeep(vm, heap.car(a), heap.car(b)))) {
        return false;
      }
    }
    return a == b || equalAtoms(heap, a, b);
  }

  /** Without recursion, so at any depth. More levels than the heap has conses mean a cycle. */
  private static boolean equalDeep(Vm vm, int a, int b) {
    Heap heap = vm.heap;
    int[] cdrs = new int[DEEPEST_RECURSION];
    int top = 0;
    while (true) {
      for (; a != b && heap.isCons(a) && heap.isCons(b); a = heap.car(a), b = heap.car(b)) {
        vm.safePoints.checkInterrupt();
        if (top == cdrs.length) {
          if ((long) top * Word.BYTES > heap.sizeBytes()) {
            throw vm.errors.exhausted("stack overflow: equal was given circular data");
          }
          cdrs = Arrays.copyOf(cdrs, 2 * top);
        }
        cdrs[top++] = heap.cdr(a);
        cdrs[top++] = heap.cdr(b);
      }
      if (a != b && !equalAtoms(heap, a, b)) {
        return false;
      }
      if (top == 0) {
        return true;
      }
      b = cdrs[--top];
      a = cdrs[--top];
    }
  }

  private static boolean equalAtoms(Heap heap, int a, int b) {
    if (Word.isFixnum(a) || Word.isFixnum(b) || heap.isSymbol(a)) {
      return false;
    }
    Kind kind = heap.kindOf(a);
    return kind == heap.kindOf(b)
        && switch (kind) {
          case STRING, BIGNUM -> SymbolTable.sameBytes(heap, a, b);
          case FLONUM -> Boxes.flonumValue(heap, a) == Boxes.flonumValue(heap, b);
          case VECTOR -> sameElements(heap, a, b);
          default -> false;
        };
  }

  private static boolean sameElements(Heap heap, int a, int b) {
    int length = heap.vectorLength(a);
    boolean same = length == heap.vectorLength(b);
    for (int i = 0; same && i < length; i++) {
      same = heap.element(a, i) == heap.element(b, i);
    }
    return same;
  }

  /** A fixnum word. */
  @Builtin(
      name = "hash",
      args = "x",
      help = "A fixnum that is the same for equal objects.",
      readsOnly = true)
  public static int hash(Vm vm, int x) {
    return Word.fixnum(vm.heap.isCons(x) ? hashTree(vm.heap, x) : hashAtom(vm.heap, x));
  }

  /** Mixes the conses and atoms in written order; the cdrs still to visit wait on the stack. */
  private static int hashTree(Heap heap, int tree) {
    int base = heap.roots.top;
    heap.push(tree);
    int hash = 0;
    for (int conses = 0; heap.roots.top > base && conses < HASHED_CONSES; ) {
      int x = heap.pop();
      for (; heap.isCons(x) && conses < HASHED_CONSES; x = heap.car(x), conses++) {
        heap.push(heap.cdr(x));
        hash = mix(hash, MULTIPLIER);
      }
      hash = mix(hash, hashAtom(heap, x));
    }
    heap.roots.top = base;
    return hash & Word.MAX_FIXNUM;
  }

  private static int hashAtom(Heap heap, int x) {
    if (Word.isFixnum(x)) {
      return Word.fixnumValue(x);
    }
    return switch (heap.kindOf(x)) {
      case SYMBOL -> SymbolTable.hash(heap, heap.name(x));
      case STRING, BIGNUM -> SymbolTable.hash(heap, x);
      case FLONUM -> hashFlonum(Boxes.flonumValue(heap, x));
      default -> 0;
    };
  }

  private static int hashFlonum(double value) {
    // Adding zero turns -0.0 into the 0.0 that it equals.
    return mix(mix(0, Double.hashCode(value + 0.0)), 0) & Word.MAX_FIXNUM;
  }

  private static int mix(int hash, int part) {
    int product = (hash + part) * MULTIPLIER;
    return product ^ product >>> (Integer.SIZE / 2);
  }
}
