package utilisp.gc;

/**
 * The registry: one line for each pair of a heap and a collector, a heap's default first.
 *
 * <p>A line names its plan by class name, so that a process loads only the collector that it uses.
 * That keeps start-up short, and leaves the JVM one implementation of each barrier to inline.
 */
public enum CollectorKind implements CollectorPlan {
  MORRIS("utilisp", "morris", "composite.morris.MorrisPlan"),
  COMPOSITE_CHENEY("utilisp", "cheney", "composite.cheney.CompositeCheneyPlan"),
  FUSUMA("fusuma", "fusuma", "block.fusuma.FusumaPlan"),
  JONKERS_SIMPLE("fusuma", "jonkers-simple", "block.jonkers.simple.SimpleJonkersPlan"),
  JONKERS_QUEUE("fusuma", "jonkers-queue", "block.jonkers.queue.QueuedJonkersPlan"),
  JONKERS_SPLIT("fusuma", "jonkers-split", "block.jonkers.split.SplitJonkersPlan"),
  LISP2("fusuma", "lisp2", "block.lisp2.Lisp2Plan"),
  MARK_SWEEP("fusuma", "mark-sweep", "block.marksweep.MarkSweepPlan"),
  CHENEY("fusuma", "cheney", "block.cheney.CheneyPlan"),
  BAKER("fusuma", "baker", "block.baker.BakerPlan"),
  GENERATIONAL("fusuma", "generational", "block.generational.GenerationalPlan");

  private final String heapName;
  private final String collectorName;
  private final String planClass;

  CollectorKind(String heapName, String collectorName, String planClass) {
    this.heapName = heapName;
    this.collectorName = collectorName;
    this.planClass = planClass;
  }

  @Override
  public String heapName() {
    return heapName;
  }

  @Override
  public String collectorName() {
    return collectorName;
  }

  @Override
  public String description() {
    return plan().description();
  }

  @Override
  public boolean marks() {
    return plan().marks();
  }

  public Plan plan() {
    try {
      return Class.forName("utilisp.gc." + planClass)
          .asSubclass(Plan.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the registry names no plan for " + this, e);
    }
  }

  @Override
  public Heap newHeap(HeapOptions options) {
    return plan().newHeap(options, new GcMonitor(this));
  }

  /** As {@code --list-gc} shows it. */
  @Override
  public String toString() {
    return heapName + " " + collectorName;
  }
}
