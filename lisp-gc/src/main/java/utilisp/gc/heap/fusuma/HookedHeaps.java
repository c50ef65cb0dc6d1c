package utilisp.gc.heap.fusuma;

import utilisp.gc.GcMonitor;
import utilisp.gc.HeapOptions;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.verify.StaleWords;
import utilisp.gc.weak.WeakPhases;

/**
 * The heap in one class for each set of {@link Barriers}. A process makes only one of them, so the
 * JVM inlines each hook that is used, and leaves no trace of the others. Each has a factory, since
 * a {@code new} here would load them all.
 */
final class HookedHeaps {
  private HookedHeaps() {}

  static FusumaHeap newHeap(
      HeapOptions options,
      GcMonitor monitor,
      FusumaCollector collector,
      Barriers barriers,
      ObjectModel model) {
    if (options.checksWords()) {
      return Checked.of(options, monitor, collector, model);
    }
    if (barriers == Barriers.NONE) {
      return model.trailerWords == 0
          ? Unhooked.of(options, monitor, collector, model)
          : WithTrailer.of(options, monitor, collector, model);
    }
    if (barriers == Barriers.WRITES_BUT_NEW_CONSES) {
      return NewConsesUnheard.of(options, monitor, collector, model);
    }
    return barriers == Barriers.WRITES
        ? WritesHooked.of(options, monitor, collector, model)
        : AllHooked.of(options, monitor, collector, model);
  }

  private static final class Unhooked extends FusumaHeap {
    Unhooked(HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      super(options, monitor, collector, model);
    }

    static FusumaHeap of(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      return new Unhooked(options, monitor, collector, model);
    }
  }

  private static final class WithTrailer extends FusumaHeap {
    WithTrailer(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      super(options, monitor, collector, model);
    }

    static FusumaHeap of(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      return new WithTrailer(options, monitor, collector, model);
    }

    @Override
    int trailerWords() {
      return 1;
    }
  }

  private abstract static class Hooked extends FusumaHeap {
    Hooked(HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      super(options, monitor, collector, model);
    }

    @Override
    protected void store(int holder, int cell, int word) {
      collector.store(memory, holder, cell, word);
    }

    @Override
    final int announce(int object) {
      collector.allocated(object);
      return object;
    }
  }

  private static final class WritesHooked extends Hooked {
    WritesHooked(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      super(options, monitor, collector, model);
    }

    static FusumaHeap of(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      return new WritesHooked(options, monitor, collector, model);
    }
  }

  private static final class NewConsesUnheard extends Hooked {
    NewConsesUnheard(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      super(options, monitor, collector, model);
    }

    static FusumaHeap of(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      return new NewConsesUnheard(options, monitor, collector, model);
    }

    @Override
    int announceFromWindow(int cons) {
      return cons;
    }
  }

  private static class AllHooked extends FusumaHeap {
    AllHooked(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      super(options, monitor, collector, model);
    }

    static FusumaHeap of(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      return new AllHooked(options, monitor, collector, model);
    }

    @Override
    protected final int load(int cell) {
      return hooksOn ? collector.load(memory, cell) : memory[cell];
    }

    @Override
    protected void store(int holder, int cell, int word) {
      if (hooksOn) {
        collector.store(memory, holder, cell, word);
      } else {
        memory[cell] = word;
      }
    }

    @Override
    final int announce(int object) {
      if (hooksOn) {
        collector.allocated(object);
      }
      return object;
    }

    @Override
    protected final int loadWeak(int cell) {
      return collector.weaklyRead(load(cell));
    }

    @Override
    public final int readWeak(int[] block, int index) {
      block[index] = collector.weaklyRead(block[index]);
      return block[index];
    }

    /** In mid-trace the program may meet an object for which ephemerons wait. */
    @Override
    public final int header(int address) {
      int word = memory[address];
      return WeakPhases.isAwaited(word) ? weakPhases.displaced(word) : word;
    }
  }

  /** Stops at the first use of a word that leads to no object. */
  private static final class Checked extends AllHooked {
    private final StaleWords staleWords = new StaleWords(this);

    Checked(HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      super(options, monitor, collector, model);
    }

    static FusumaHeap of(
        HeapOptions options, GcMonitor monitor, FusumaCollector collector, ObjectModel model) {
      return new Checked(options, monitor, collector, model);
    }

    @Override
    int trailerWords() {
      return model.trailerWords;
    }

    private int checked(int word) {
      if (!monitor.isPaused()
          && (word == Word.POISON || (Pointer.isMovable(word) && !leadsToObject(word)))) {
        throw staleWords.found(word);
      }
      return word;
    }

    private boolean leadsToObject(int pointer) {
      int address = Word.address(pointer);
      if (address >= memory.length) {
        return false;
      }
      int header = header(address);
      return Header.isHeader(header)
          && !Header.isFree(header)
          && Pointer.to(address, header) == pointer
          && !collector.awaitsSweep(address, header);
    }

    @Override
    protected void store(int holder, int cell, int word) {
      super.store(holder, cell, checked(word));
    }

    @Override
    public int cons(int car, int cdr) {
      return super.cons(checked(car), checked(cdr));
    }

    @Override
    public int consInRoom(int car, int cdr) {
      return super.consInRoom(checked(car), checked(cdr));
    }

    @Override
    public int newSymbol(int name) {
      return super.newSymbol(checked(name));
    }

    @Override
    public boolean isCons(int value) {
      return super.isCons(checked(value));
    }

    @Override
    public boolean isSymbol(int value) {
      return super.isSymbol(checked(value));
    }

    @Override
    public boolean is(Kind kind, int value) {
      return super.is(kind, checked(value));
    }

    @Override
    public Kind kindOf(int value) {
      return super.kindOf(checked(value));
    }

    @Override
    protected int fields(int consOrSymbol) {
      return super.fields(checked(consOrSymbol));
    }

    @Override
    public int payload(int object) {
      return super.payload(checked(object));
    }

    @Override
    public int payloadWords(int object) {
      return super.payloadWords(checked(object));
    }
  }
}
