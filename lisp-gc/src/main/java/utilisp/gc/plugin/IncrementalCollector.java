package utilisp.gc.plugin;

/**
 * A collector that also works in steps, and hears what the program does between them. Compiled code
 * calls the hooks as the interpreter does. They may mark and scan, but not move or free.
 *
 * <p>{@link #collect} may come in the middle of a cycle. It must finish that, and then still free
 * what has died since the cycle began.
 */
public abstract class IncrementalCollector extends PluginCollector {
  protected IncrementalCollector(PluginHeap heap) {
    super(heap);
  }

  /** Asked before each allocation. {@code (gc-step)} and stress make steps without asking. */
  public abstract boolean isStepDue();

  /** Begins a cycle, or does a small part of the one under way. */
  public abstract void step();

  /** Whether a cycle is under way. Only then may marks stay set while the program runs. */
  public abstract boolean isMidCycle();

  /**
   * Whether an object is known to be dead and is yet to be freed, so that nobody may look inside.
   */
  public boolean awaitsSweep(int object) {
    return false;
  }

  /**
   * Hears of a new object. It may have pointers already, of which {@link #storing} was not told.
   */
  public void allocated(int object) {}

  /**
   * Hears that a slot of {@code holder} is about to point to {@code target}, which may be {@link
   * PluginHeap#NONE}. {@link PluginHeap#target} still gives the old one. Roots change unheard.
   */
  public void storing(int holder, int slot, int target) {}

  /** Hears that the program has got hold of an object through a weak pointer. */
  public void weaklyRead(int object) {}
}
