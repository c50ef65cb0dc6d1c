package utilisp.gc.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** What one operation of a random test does, and how often it is drawn. */
enum Action {
  FIXNUM(3),
  NIL_OR_T(2),
  CONS(14),
  SYMBOL(6),
  /** A string, a bignum or a flonum whose bits look like pointers and tags. */
  RAW(6),
  VECTOR(6),
  ARRAY(2),
  REFERENCE(6),
  STREAM(2),
  CODE(3),
  /** A long chain through cars, cdrs or vectors. */
  CHAIN(2),
  /** A vector of many fresh conses, to overflow a mark stack. */
  FAN(1),
  /** Objects that are dead at once. */
  GARBAGE(5),
  LOAD(14),
  STORE(20),
  STORE_SELF(3),
  /** Puts a fresh cons into a slot, and keeps no other pointer to it. */
  STORE_FRESH(6),
  /** Hangs fresh conses on a cons, by the store that makers of lists use. */
  APPEND(4),
  /** A short list, by the allocator that compiled code uses. */
  CONSES_IN_ROOM(3),
  UNSET_SYMBOL(1),
  BIND(4),
  UNBIND(3),
  SET_WEAK_ROOT(3),
  LOAD_WEAK_ROOT(3),
  WEAK_CONS(3),
  EPHEMERON(5),
  FINALIZER(2),
  LOAD_WEAK(4),
  SET_WEAK_CAR(1),
  /** The three bare kinds are built by hand, in shapes that {@code gc.object} never makes. */
  BARE_MAP(2),
  BARE_LAYOUT(3),
  BARE_OBJECT(4),
  OBJECT(5),
  SET_PROPERTY(8),
  GET_PROPERTY(6),
  DELETE_PROPERTY(2),
  TABLE(2),
  TABLE_PUT(6),
  TABLE_PUT_FRESH(2),
  TABLE_GET(5),
  TABLE_REMOVE(2),
  STEP(8),
  STEPS(1),
  STEPS_TO_MOURNING(1),
  COLLECT(2),
  STRESS(1),
  GROW(1),
  COMPARE(1);

  private static final Action[] ALL = values();

  private final int weight;

  Action(int weight) {
    this.weight = weight;
  }

  /**
   * A bag to draw one case's actions from. Each case leaves some actions out and favours others,
   * which reaches states that an even mixture never stays in.
   */
  static Action[] mixture(SplittableRandom random) {
    List<Action> bag = new ArrayList<>(List.of(CONS));
    for (Action action : ALL) {
      bag.addAll(Collections.nCopies(action.weight * random.nextInt(4), action));
    }
    return bag.toArray(new Action[0]);
  }
}
