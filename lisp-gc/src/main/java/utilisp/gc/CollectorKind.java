package utilisp.gc;

/**
 * The bundled collectors: one entry for each pair of a heap and a collector, a heap's default
 * first.
 *
 * <p>An entry names its class by a string, so that a process loads only the collector that it uses.
 * That keeps start-up short, and leaves the JVM one implementation of each barrier to inline.
 */
public enum CollectorKind implements CollectorPlan {
  MORRIS(
      "utilisp",
      "morris",
      "morris.Morris",
      "Schorr-Waite marking and Morris/Knuth sliding (Takahashi 1989): no work space but a vector index"),
  COMPOSITE_CHENEY(
      "utilisp",
      "cheney",
      "cheney.RegionCheney",
      "breadth-first copying between two half-spaces of three regions each (Cheney 1970)"),
  FUSUMA(
      "fusuma",
      "fusuma",
      "fusuma.Fusuma",
      "double-ended threaded compaction (Onozawa, Ugawa, Iwasaki): two scans, no extra word"),
  JONKERS_SIMPLE(
      "fusuma",
      "jonkers-simple",
      "jonkers.SimpleJonkers",
      "threaded compaction (Jonkers) of mixed objects: a third scan threads the meta-objects"),
  JONKERS_QUEUE(
      "fusuma",
      "jonkers-queue",
      "jonkers.QueuedJonkers",
      "threaded compaction (Jonkers) of mixed objects: a queue holds back the meta-objects"),
  JONKERS_SPLIT(
      "fusuma",
      "jonkers-split",
      "jonkers.SplitJonkers",
      "threaded compaction (Jonkers) of two fixed areas, one for meta-objects"),
  LISP2(
      "fusuma",
      "lisp2",
      "lisp2.Lisp2",
      "sliding compaction with a forwarding word in every object"),
  LISP2_QUEUE(
      "fusuma",
      "lisp2-queue",
      "lisp2.QueuedLisp2",
      "sliding with forwarding words: a queue of meta-objects saves a scan"),
  MARK_SWEEP(
      "fusuma",
      "mark-sweep",
      "marksweep.MarkSweep",
      "mark and sweep with free lists: nothing moves"),
  CHENEY("fusuma", "cheney", "cheney.Cheney", "breadth-first copying between two half-spaces"),
  BAKER(
      "fusuma",
      "baker",
      "baker.Baker",
      "incremental copying in bounded steps, with a read barrier"),
  GENERATIONAL(
      "fusuma",
      "generational",
      "generational.Generational",
      "Ungar's scavenger, with a write barrier and a mark-compacted old space"),
  YUASA(
      "fusuma",
      "yuasa",
      "yuasa.Yuasa",
      "mark and sweep in bounded steps from a snapshot, with a write barrier (Yuasa 1990)"),
  REFCOUNT(
      "fusuma",
      "refcount",
      "refcount.RefCount",
      "deferred reference counting (Deutsch and Bobrow 1976), with a backup trace"),
  IMMIX(
      "fusuma",
      "immix",
      "immix.Immix",
      "marks lines of blocks, and evacuates fragmented blocks (Blackburn and McKinley 2008)");

  private final String heapName;
  private final String collectorName;
  private final String className;
  private final String description;

  CollectorKind(String heapName, String collectorName, String className, String description) {
    this.heapName = heapName;
    this.collectorName = collectorName;
    this.className = className;
    this.description = description;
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
    return description;
  }

  /** All take a marker but those whose trace moves objects. */
  @Override
  public boolean marks() {
    return this != COMPOSITE_CHENEY && this != CHENEY && this != BAKER && this != IMMIX;
  }

  /** The binary name of the collector's class, a {@link HeapOwner}. */
  public String className() {
    return "utilisp.gc.collector." + className;
  }

  @Override
  public Heap newHeap(HeapOptions options) {
    try {
      return Class.forName(className())
          .asSubclass(HeapOwner.class)
          .getConstructor(HeapOptions.class, GcMonitor.class)
          .newInstance(options, new GcMonitor(this))
          .heap();
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof RuntimeException refusal) {
        throw refusal;
      }
      if (e.getCause() instanceof OutOfMemoryError shortage) {
        throw shortage;
      }
      throw new LinkageError("cannot make the collector " + this, e);
    }
  }

  @Override
  public String toString() {
    return heapName + " " + collectorName;
  }
}
