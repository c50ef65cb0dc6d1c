package utilisp.core.vm;

import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * The targets of non-local exits, and the exit under way.
 *
 * <p>A target is two cells of the root stack: a datum, and a fixnum that packs the target's kind
 * with the place of the next target out. An exit finds its target first. Then {@code Word.SIGNAL}
 * is returned, or {@link Unwind} thrown, until the target's owner sees it and calls {@link
 * #arrives}. The frames between undo nothing: {@code Roots.top} stays where the exit began, and the
 * owner undoes all their bindings at once.
 *
 * <p>The debugger's exits are <em>detours</em>: they end at a call or at a failed form, which made
 * no target, since running code must not pay for them. Those ask, on the way out, whether the exit
 * is meant for their cell.
 */
public final class Exits extends HeapUser {
  /** The datum is the tag. */
  public static final int CATCH = 0;

  /** The datum is the list of tags and statements. */
  public static final int PROG = 1;

  public static final int LOOP = 2;

  /** A {@link Landing}. The datum is {@code t} for a break loop. */
  static final int LANDING = 3;

  public static final int TARGET_WORDS = 2;

  private static final int NONE = -1;
  private static final int KIND_SHIFT = Word.LOW_BITS;
  private static final int KIND_MASK = 0b11;
  private static final int LINK_SHIFT = KIND_SHIFT + 2;

  /** The destination of a detour to a failed form is this less the cell of its error. */
  private static final int RESUMPTION = NONE - 1;

  private final Vm vm;
  private final Roots roots;
  private final Unwind unwind = new Unwind();
  private final Detour detour = new Detour();

  /** One root: the value of the exit under way. */
  private final int[] carried;

  private int innermost = NONE;
  private int destination = NONE;
  private boolean jumping;
  private int endingStatus = NONE;

  Exits(Vm vm) {
    super(vm);
    this.vm = vm;
    this.roots = heap.roots;
    this.carried = roots.newBlock("exit value", 1).words;
  }

  /** Makes a target in the cells from {@code target} on. */
  public void enter(int target, int kind, int datum) {
    int[] stack = roots.stack;
    stack[target + 1] = Word.FIXNUM_TAG | (innermost + 1) << LINK_SHIFT | kind << KIND_SHIFT;
    stack[target] = datum;
    innermost = target;
  }

  /** Drops a target, with all inside it. */
  public void leave(int target) {
    innermost = next(target);
  }

  /** Whether the exit under way ends at this target; if so, all inside it has now been undone. */
  public boolean arrives(int target) {
    if (destination != target) {
      return false;
    }
    resetTo(target);
    return true;
  }

  void resetTo(int target) {
    resetTo(target + TARGET_WORDS, target);
  }

  /** Undoes the bindings from {@code top} up, and the targets made since {@link #mark}. */
  public void resetTo(int top, int mark) {
    heap.unwindTo(top);
    innermost = mark;
  }

  /** Leaves a {@code catch} whose body gave {@code outcome}; returns what the form gives. */
  public int endCatch(int target, int outcome) {
    if (outcome == Word.SIGNAL) {
      if (!arrives(target)) {
        return outcome;
      }
      outcome = takeValue();
    }
    leave(target);
    return outcome;
  }

  /** Whether the exit that has arrived at a {@code prog} is a {@code go}. */
  public boolean isJump() {
    return jumping;
  }

  /** The value of the exit that has arrived; for a {@code go}, the items from its tag on. */
  public int takeValue() {
    int value = carried[0];
    carried[0] = Word.NIL;
    return value;
  }

  /** The exit under way, as an exception. */
  public Unwind unwind() {
    boolean toCall = destination >= 0 && roots.stack[destination + 1] == CallStack.FRAME;
    return toCall || destination <= RESUMPTION ? detour : unwind;
  }

  /** Starts a {@code throw}; returns {@code Word.SIGNAL}, as the next three do. */
  public int throwTo(int tag, int value) {
    for (int target = innermost; target != NONE; target = next(target)) {
      if (roots.stack[target] == tag && kind(target) == CATCH) {
        return start(target, value, false);
      }
    }
    throw vm.errors.signalInFunction(Known.ERR_CATCH, tag);
  }

  public int returnFromProg(int value) {
    return leaveInnermost(PROG, value);
  }

  public int exitLoop(int value) {
    return leaveInnermost(LOOP, value);
  }

  public int go(int tag) {
    for (int target = innermost; target != NONE; target = next(target)) {
      if (kind(target) == PROG && !heap.isCons(tag)) {
        for (int items = roots.stack[target]; heap.isCons(items); items = heap.cdr(items)) {
          if (heap.car(items) == tag) {
            return start(target, items, true);
          }
          vm.safePoints.checkInterrupt();
        }
      }
    }
    throw vm.errors.signalInFunction(Known.ERR_GO, tag);
  }

  private int leaveInnermost(int kind, int value) {
    for (int target = innermost; target != NONE; target = next(target)) {
      if (kind(target) == kind) {
        return start(target, value, false);
      }
    }
    throw vm.errors.signalInFunction(Known.ERR_RETURN, value);
  }

  private int start(int target, int value, boolean jump) {
    destination = target;
    carried[0] = value;
    jumping = jump;
    return Word.SIGNAL;
  }

  /**
   * Starts a detour that ends the call in this frame with a value, or with {@code again}, by making
   * the call that the list {@code (name function argument...)} describes.
   */
  public Unwind leaveCall(int frame, int value, boolean again) {
    return startDetour(frame, frame, value, again);
  }

  /** The same for the form that signalled an error; with {@code again}, the value is a form. */
  public Unwind resumeError(PendingError error, int value, boolean again) {
    return startDetour(RESUMPTION - error.cell(), error.cell(), value, again);
  }

  /** Carries the target to come back to, as the cells of those above it may be reused meanwhile. */
  private Unwind startDetour(int end, int cell, int value, boolean again) {
    int target = innermost;
    while (target >= cell) {
      target = next(target);
    }
    start(end, heap.cons(Word.fixnum(target), value), again);
    return unwind();
  }

  /** Whether the exit under way is a detour to the call in this frame. */
  public boolean endsAt(int frame) {
    return destination == frame;
  }

  /** Whether the exit under way resumes an error that was signalled at or above this cell. */
  public boolean resumesAbove(int cell) {
    return destination <= RESUMPTION - cell;
  }

  /** Whether the exit under way is a detour that should have ended above this target. */
  boolean hasOvershot(int target) {
    return destination > target || resumesAbove(target);
  }

  /** Undoes all from this cell up, and returns the detour's value; {@link #isJump} is its flag. */
  public int endDetour(int cell) {
    int parcel = takeValue();
    resetTo(cell, Math.min(innermost, Word.fixnumValue(heap.car(parcel))));
    return heap.cdr(parcel);
  }

  /** Whether a {@link Landing} lies between two cells. */
  public boolean hasLandingBetween(int low, int high) {
    for (int target = innermost; target >= low; target = next(target)) {
      if (target < high && kind(target) == LANDING) {
        return true;
      }
    }
    return false;
  }

  /** The cells that {@link #suspend} fills. */
  public static final int SUSPENSION_WORDS = 2;

  /** The innermost target, to come back to. */
  public int mark() {
    return innermost;
  }

  /**
   * Prepares for cleanup forms. It undoes all from {@code base} up, and puts there what the
   * protected form gave: a value, or the exit under way.
   */
  public void suspend(int base, int mark, int outcome) {
    boolean exiting = outcome == Word.SIGNAL;
    if (exiting) {
      resetTo(base, mark);
    }
    roots.stack[base] = exiting ? takeValue() : outcome;
    roots.stack[base + 1] = exiting ? Word.fixnum(destination << 1 | (jumping ? 1 : 0)) : Word.NIL;
  }

  /** After the cleanup forms: returns the suspended value, or takes the exit up again. */
  public int resume(int base) {
    int value = roots.stack[base];
    int exit = roots.stack[base + 1];
    roots.top = base;
    if (exit == Word.NIL) {
      return value;
    }
    return start(Word.fixnumValue(exit) >> 1, value, (Word.fixnumValue(exit) & 1) != 0);
  }

  /** Opens a place for abandoned computations to end at. */
  public Landing openLanding(boolean breakLoop) {
    int target = roots.top;
    heap.reserveStack(target + TARGET_WORDS);
    enter(target, LANDING, Word.bool(breakLoop));
    roots.top = target + TARGET_WORDS;
    return new Landing(this, target);
  }

  /** The cleanups that an overflow may have set off are over. */
  void reclaimReserve() {
    roots.reclaimReserve();
    vm.safePoints.lowerLimit();
  }

  /** Heads for the innermost landing. */
  public Unwind abandon() {
    return land(Landing.Reason.ABANDONED, landing(true, true));
  }

  /** Unwinds through every landing, so that all cleanups run, and then throws {@link Quit}. */
  public Unwind terminate(int status) {
    endingStatus = status;
    if (landing(true, true) == NONE) {
      throw new Quit(status);
    }
    return abandon();
  }

  public boolean isTerminating() {
    return endingStatus != NONE;
  }

  /** For a landing that an exit has reached: once the Lisp is terminating, nothing stops there. */
  void passOnIfTerminating(int target) {
    if (isTerminating()) {
      leave(target);
      throw terminate(endingStatus);
    }
  }

  /** Heads for the innermost break loop, or without one acts as {@link #toplevel}. */
  public Unwind unbreak() {
    int target = landing(true, false);
    return target == NONE ? toplevel() : land(Landing.Reason.UNBREAK, target);
  }

  /** Heads for the innermost landing that is no break loop. */
  public Unwind toplevel() {
    return land(Landing.Reason.TOPLEVEL, landing(false, true));
  }

  /** Whether {@link #abandon} would end in a break loop. */
  public boolean inBreakLoop() {
    int target = landing(true, true);
    return target != NONE && roots.stack[target] == Word.T;
  }

  private int landing(boolean breakLoops, boolean others) {
    int target = innermost;
    while (target != NONE
        && !(kind(target) == LANDING && (roots.stack[target] == Word.T ? breakLoops : others))) {
      target = next(target);
    }
    return target;
  }

  private Unwind land(Landing.Reason reason, int target) {
    start(target, Word.fixnum(reason.ordinal()), false);
    return unwind;
  }

  private int kind(int target) {
    return roots.stack[target + 1] >>> KIND_SHIFT & KIND_MASK;
  }

  private int next(int target) {
    return ((roots.stack[target + 1] & ~Word.TAG_MASK) >>> LINK_SHIFT) - 1;
  }
}
