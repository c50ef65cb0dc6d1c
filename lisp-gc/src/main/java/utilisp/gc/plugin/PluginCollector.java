package utilisp.gc.plugin;

/**
 * A collector that stops the program while it works. It says where objects go and frees the dead.
 * When to collect, to grow and to give up is decided for it.
 */
public abstract class PluginCollector {
  /** What {@link #allocate} returns when a collection must come first. */
  public static final int NO_ROOM = -1;

  protected final PluginHeap heap;

  protected PluginCollector(PluginHeap heap) {
    this.heap = heap;
  }

  /**
   * The address of so many free words, which become an object; or {@link #NO_ROOM}. It may not
   * collect, move or free.
   */
  public abstract int allocate(int words);

  /**
   * Frees every unreachable object. It traces from the roots with {@link PluginHeap#scan}, calls
   * {@link PluginHeap#traceWeak}, and leaves no mark set.
   */
  public abstract void collect();

  /**
   * Hears, right after {@link #collect}, that {@link PluginHeap#end} has risen. Every object is
   * where it was. It may call {@code collect} again.
   */
  public void grown() {}
}
