package utilisp.bench;

import static utilisp.gc.Word.NIL;
import static utilisp.gc.Word.fixnum;

import java.util.SplittableRandom;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;
import utilisp.gc.object.ObjectStore;
import utilisp.gc.table.Equivalence;
import utilisp.gc.table.KeyHash;
import utilisp.gc.table.Tables;

/**
 * The programs of {@link CollectorBenchmark}. Each does the same on every heap, leaves its last
 * live data on the root stack, and returns a checksum of what it read back.
 */
enum Workload {
  /** Short lists that die at once; one in 64 joins a ring of the 512 latest. */
  LIST_CHURN("List churn") {
    private static final int LISTS = 40_000;
    private static final int LENGTH = 100;
    private static final int KEPT_ONE_IN = 64;
    private static final int RING = 512;

    @Override
    long run(Heap heap, int shrink) {
      int places = RING / shrink;
      Root ring = heap.openScope().hold(heap.newVector(places));
      long sum = 0;
      for (int i = 0; i < LISTS / shrink; i++) {
        int list = NIL;
        for (int j = 0; j < LENGTH; j++) {
          list = heap.cons(fixnum(i + j), list);
        }
        if (i % KEPT_ONE_IN == 0) {
          sum += sumOf(heap, heap.element(ring.get(), i / KEPT_ONE_IN % places));
          heap.setElement(ring.get(), i / KEPT_ONE_IN % places, list);
        }
      }
      return sum;
    }
  },

  /** A tree that lives throughout, beside small ones that die; one in 32 replaces a branch. */
  LONG_LIVED_TREE("A long-lived tree") {
    private static final int DEPTH = 16;
    private static final int BRANCH_DEPTH = 7;
    private static final int BRANCHES = 16_000;
    private static final int KEPT_ONE_IN = 32;

    @Override
    long run(Heap heap, int shrink) {
      int depth = DEPTH - Integer.numberOfTrailingZeros(shrink);
      Root tree = heap.openScope().hold(tree(heap, depth, 1));
      SplittableRandom random = new SplittableRandom(1);
      for (int i = 0; i < BRANCHES / shrink; i++) {
        int branch = tree(heap, BRANCH_DEPTH, i);
        if (i % KEPT_ONE_IN == 0) {
          int node = tree.get();
          for (int level = depth; level > BRANCH_DEPTH + 1; level--) {
            node = random.nextBoolean() ? heap.car(node) : heap.cdr(node);
          }
          heap.setCar(node, branch);
        }
      }
      return sumOf(heap, tree.get());
    }
  },

  /**
   * Batches of hidden-class objects of many shapes, each with a vector. The vectors' lengths change
   * from batch to batch, and one object in 16 outlives its batch by four more.
   */
  MIXED_SIZES("Objects of mixed sizes") {
    private static final int BATCHES = 32;
    private static final int BATCH_WORDS = 160_000;
    private static final int[] LENGTHS = {4, 64, 16, 512};
    private static final int OBJECT_WORDS = 12;
    private static final int KEYS = 6;
    private static final int KEPT_ONE_IN = 16;
    private static final int KEPT_BATCHES = 5;

    @Override
    long run(Heap heap, int shrink) {
      ObjectStore objects = new ObjectStore(heap, new Tables(heap, new Identity()));
      RootScope scope = heap.openScope();
      Root[] keys = new Root[KEYS];
      for (int k = 0; k < KEYS; k++) {
        keys[k] = scope.hold(heap.newSymbol(NIL));
      }
      Root kept = scope.hold(heap.newVector(KEPT_BATCHES));
      Root batch = scope.hold(NIL);
      SplittableRandom random = new SplittableRandom(1);
      long sum = 0;
      for (int b = 0; b < BATCHES; b++) {
        int place = b % KEPT_BATCHES;
        for (int cell = heap.element(kept.get(), place); cell != NIL; cell = heap.cdr(cell)) {
          sum += heap.vectorLength(objects.get(heap.car(cell), keys[0].get()));
        }
        heap.setElement(kept.get(), place, NIL);
        batch.set(NIL);
        int least = LENGTHS[b % LENGTHS.length];
        for (int words = 0; words < BATCH_WORDS / shrink; ) {
          int length = least + random.nextInt(least);
          batch.set(
              heap.cons(newObject(heap, objects, keys, random.nextInt(), length), batch.get()));
          if (random.nextInt(KEPT_ONE_IN) == 0) {
            int list = heap.cons(heap.car(batch.get()), heap.element(kept.get(), place));
            heap.setElement(kept.get(), place, list);
          }
          words += OBJECT_WORDS + length;
        }
      }
      return sum;
    }
  };

  final String title;

  Workload(String title) {
    this.title = title;
  }

  /** Runs at full size, or smaller by a factor that is a power of two. */
  abstract long run(Heap heap, int shrink);

  private static int tree(Heap heap, int depth, int leaf) {
    if (depth == 0) {
      return fixnum(leaf);
    }
    heap.push(tree(heap, depth - 1, leaf));
    int right = tree(heap, depth - 1, leaf);
    return heap.cons(heap.pop(), right);
  }

  private static long sumOf(Heap heap, int tree) {
    if (heap.isCons(tree)) {
      return sumOf(heap, heap.car(tree)) + sumOf(heap, heap.cdr(tree));
    }
    return tree == NIL ? 0 : Word.fixnumValue(tree);
  }

  /** An object whose first key holds a vector, and which has each other key whose bit is set. */
  private static int newObject(Heap heap, ObjectStore objects, Root[] keys, int bits, int length) {
    try (RootScope scope = heap.openScope()) {
      Root object = scope.hold(objects.newObject(NIL));
      int vector = heap.newVector(length);
      objects.set(object.get(), keys[0].get(), vector);
      for (int k = 1; k < keys.length; k++) {
        if ((bits >> k & 1) != 0) {
          objects.set(object.get(), keys[k].get(), fixnum(k));
        }
      }
      return object.get();
    }
  }

  /** Objects need tables, but never those that compare by {@code equal}. */
  private static final class Identity implements Equivalence {
    @Override
    public boolean same(int first, int second) {
      return first == second;
    }

    @Override
    public void digest(int key, KeyHash hash) {
      // Keys that are the same add the same parts: none.
    }
  }
}
