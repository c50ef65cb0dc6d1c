package utilisp.gc.fuzz;

import java.util.List;
import java.util.SplittableRandom;
import utilisp.gc.Format;

/**
 * Runs of operations that lead to states which chance alone seldom reaches. They are made of the
 * ordinary operations, so they are shrunk and shown as any others.
 */
final class OperationIdioms {
  private static final int MOST_HOLDERS = 40;

  /** The numbers for which an ephemeron has no function, and has one. */
  private static final int SILENT = 1;

  private static final int CALLING = 0;

  private final SplittableRandom random;
  private final List<Operation> operations;

  // The registers that an idiom works in.
  private final int key;
  private final int list;
  private final int item;
  private final int other;

  private OperationIdioms(SplittableRandom random, List<Operation> operations) {
    this.random = random;
    this.operations = operations;
    key = random.nextInt(Model.REGISTERS - 3);
    list = key + 1;
    item = key + 2;
    other = key + 3;
  }

  static void addOne(SplittableRandom random, List<Operation> operations) {
    OperationIdioms idioms = new OperationIdioms(random, operations);
    switch (random.nextInt(4)) {
      case 0 -> idioms.keyThatIsReachedLate();
      case 1 -> idioms.readsWhileAKeyIsMourned();
      case 2 -> idioms.newObjectInAnOldOne();
      default -> idioms.pointerMovedInMidCycle();
    }
  }

  /** Several ephemerons wait for one key, which only another ephemeron's value leads to. */
  private void keyThatIsReachedLate() {
    add(Action.CONS, key, item, item);
    add(Action.CONS, other, item, item);
    int holders = random.nextInt(2, 6);
    int bridge = random.nextInt(holders + 1);
    for (int i = 0; i <= holders; i++) {
      add(Action.CONS, item, other, other);
      add(Action.EPHEMERON, item, i == bridge ? other : key, i == bridge ? key : item, SILENT);
      add(Action.CONS, list, item, list);
    }
    drop(key, item);
    add(random.nextBoolean() ? Action.COLLECT : Action.STEPS, 0, 0, 0);
  }

  /** A weak root brings a key back, and a weak cons is changed, when some holders have lost it. */
  private void readsWhileAKeyIsMourned() {
    int weakRoot = random.nextInt(Model.WEAK_ROOTS);
    drop(item, other);
    add(Action.CONS, key, item, item);
    add(Action.WEAK_CONS, other, key, item);
    for (int left = random.nextInt(MOST_HOLDERS); left >= 0; left--) {
      add(
          random.nextInt(3) == 0 ? Action.WEAK_CONS : Action.EPHEMERON,
          item,
          key,
          other,
          random.nextInt(8) == 0 ? CALLING : SILENT);
      add(Action.CONS, list, item, list);
    }
    add(Action.SET_WEAK_ROOT, 0, key, 0, weakRoot);
    drop(key, item);
    add(Action.STEPS_TO_MOURNING, 0, 0, 0);
    add(Action.LOAD_WEAK_ROOT, key, 0, 0, weakRoot);
    if (random.nextBoolean()) {
      add(Action.SET_WEAK_CAR, other, key, 0);
    }
    add(Action.LOAD_WEAK, item, other, 0);
    add(Action.STEPS, 0, 0, 0);
    add(Action.COMPARE, 0, 0, 0);
  }

  private void newObjectInAnOldOne() {
    add(random.nextBoolean() ? Action.CONS : Action.VECTOR, list, item, item);
    add(random.nextBoolean() ? Action.COLLECT : Action.STEPS, 0, 0, 0);
    add(random.nextBoolean() ? Action.STORE_FRESH : Action.APPEND, list, item, item);
    add(Action.STEPS, 0, 0, 0);
  }

  /** The only pointer to an object goes from a slot that a trace has yet to read into a root. */
  private void pointerMovedInMidCycle() {
    add(Action.CONS, key, item, item);
    add(Action.CONS, list, key, key);
    add(Action.WEAK_CONS, other, list, key);
    drop(key, random.nextBoolean() ? list : other);
    add(Action.STEP, 0, 0, 0);
    add(Action.LOAD_WEAK, item, other, 0);
    add(Action.LOAD, key, list, 0);
    add(Action.STORE, list, other, 0, Format.CAR);
    add(Action.STORE, list, other, 0, Format.CDR);
    add(Action.STEPS, 0, 0, 0);
  }

  private void drop(int... registers) {
    for (int register : registers) {
      add(Action.NIL_OR_T, register, 0, 0, 0);
    }
  }

  private void add(Action action, int target, int first, int second) {
    add(action, target, first, second, random.nextInt(Operation.MAX_NUMBER));
  }

  private void add(Action action, int target, int first, int second, int number) {
    operations.add(new Operation(action, target, first, second, number));
  }
}
