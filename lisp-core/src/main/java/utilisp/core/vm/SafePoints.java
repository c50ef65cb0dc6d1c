package utilisp.core.vm;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Work that must wait until every word is in a root: hooks, finalizers, interrupts.
 *
 * <p>Calls and backward jumps compare their stack top with {@link #limit}, and so check for
 * overflow and for such work at once.
 */
public final class SafePoints extends HeapUser {
  /** Oversees Lisp code that the program has not asked for, and may stop it by throwing. */
  public interface Overseer {
    /** Called at every safe point, and at every turn of a built-in's loop. */
    void step();

    /** Called at every safe point. */
    void polled();

    /** Called before a built-in that is called by its name, or is a macro's expander. */
    void callingBuiltin(int id, int base, int count);
  }

  private static final int TRIPPED = -1;

  /**
   * Never above the root stack's limit, and below every stack top while work is waiting. It is not
   * volatile, which would slow every call; a loop without calls asks {@link #hasWorkWaiting}.
   */
  public int limit = TRIPPED;

  private volatile boolean waiting;
  private final Vm vm;
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private volatile @Nullable Runnable interrupt;
  private volatile @Nullable Runnable watcher;
  private @Nullable Runnable supervisor;
  private @Nullable Overseer overseer;

  /** Whether there is an interrupt or an overseer. */
  private volatile boolean checking;

  private boolean observed;
  private boolean passGiven;

  SafePoints(Vm vm) {
    super(vm);
    this.vm = vm;
  }

  /** Has the Lisp's thread run a task soon, once however often it is asked. From any thread. */
  public synchronized void request(Runnable task) {
    if (!tasks.contains(task)) {
      tasks.add(task);
    }
    limit = TRIPPED;
    waiting = true;
  }

  /**
   * Like {@link #request}, for an action that ends by throwing. It may therefore also run in the
   * middle of a built-in. Null withdraws one that has not run.
   */
  public synchronized void interrupt(@Nullable Runnable action) {
    interrupt = action;
    checking = action != null || overseer != null;
    limit = TRIPPED;
    waiting = true;
  }

  /** Follows the root stack's limit down. */
  synchronized void lowerLimit() {
    limit = Math.min(limit, heap.roots.limit());
  }

  public boolean hasInterruptWaiting() {
    return interrupt != null;
  }

  public boolean hasWorkWaiting() {
    return waiting;
  }

  /**
   * Has every safe point run this, which is slow; null ends that. From any thread. The action may
   * only look, since it runs in speculating code too.
   */
  public synchronized void watch(@Nullable Runnable action) {
    watcher = action;
    limit = TRIPPED;
    waiting = true;
  }

  /** A second watcher, for the Lisp's own thread, while only the interpreter runs. */
  public synchronized void supervise(@Nullable Runnable action) {
    supervisor = action;
    limit = TRIPPED;
    waiting = true;
  }

  /** For the Lisp's own thread, while only the interpreter runs. All other work waits meanwhile. */
  public synchronized void oversee(@Nullable Overseer overseer) {
    this.overseer = overseer;
    checking = overseer != null || interrupt != null;
    limit = TRIPPED;
    waiting = true;
  }

  /** Has every safe point poll, for the interpreter's observers. On the Lisp's own thread. */
  public synchronized void observe(boolean on) {
    observed = on;
    limit = TRIPPED;
    waiting = true;
  }

  /**
   * Lets code that has just polled get past its next test of {@link #limit}, as a watcher would
   * not.
   */
  public void givePass() {
    passGiven = isWatched();
  }

  /** Whether the interpreter has an observer, which must see every form. */
  public boolean isObserved() {
    return observed;
  }

  public boolean isWatched() {
    return watcher != null || observed || overseer != null;
  }

  @Nullable Overseer overseer() {
    return overseer;
  }

  public boolean takePass() {
    boolean given = passGiven;
    passGiven = false;
    return given;
  }

  /** For a built-in's loop that may never end. If this returns, nothing has moved. */
  public void checkInterrupt() {
    if (checking) {
      checkSlowly();
    }
  }

  private void checkSlowly() {
    if (overseer != null) {
      overseer.step();
      return;
    }
    vm.requireCommitted();
    Runnable action = takeInterrupt();
    if (action != null) {
      action.run();
    }
  }

  private synchronized @Nullable Runnable takeInterrupt() {
    Runnable action = interrupt;
    interrupt = null;
    checking = false;
    return action;
  }

  /** Does the waiting work, which may run any Lisp code, and makes room for so many more words. */
  public void poll(int top, int words) {
    heap.roots.top = top;
    heap.reserveStack(top + words);
    checkInterrupt();
    passGiven = false;
    if (overseer != null) {
      overseer.polled();
      return;
    }
    Runnable look = supervisor != null ? supervisor : watcher;
    if (look != null) {
      look.run();
    }
    for (Runnable task = nextTask(); task != null; task = nextTask()) {
      task.run();
    }
  }

  private synchronized @Nullable Runnable nextTask() {
    if (!tasks.isEmpty()) {
      vm.requireCommitted();
    }
    Runnable task = tasks.poll();
    if (tasks.isEmpty() && interrupt == null && !isWatched() && supervisor == null) {
      limit = heap.roots.limit();
      waiting = false;
    }
    return task;
  }
}
