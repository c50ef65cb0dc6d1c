package utilisp.core.compile.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.DeoptCause;
import utilisp.core.compile.ir.Step;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * Turns the calls of speculating code into the interpreter's.
 *
 * <p>The innermost frame captures its {@link Checkpoint} and returns {@code Word.SIGNAL}. Each
 * caller sees that a deoptimization is under way and does the same, undoing its own bindings and
 * targets. Where the speculation began, a {@link Resumption} builds it all up again. Nothing
 * allocates in between, so the captured words need no roots.
 */
public final class Deoptimizer {

  /** An unboxed number, which stands among the words as a marker until it is boxed. */
  private record Unboxed(int kind, long bits) {}

  private static final int FIRST_UNBOXED_MARKER = 1024;

  /** Set when code becomes invalid, so that speculating code asks after each store. */
  boolean disturbed;

  private final Vm vm;
  private final List<Unboxed> unboxed = new ArrayList<>();
  private CapturedSteps captured = new CapturedSteps();
  private int frames;
  private boolean underWay;
  private int[] kept = new int[Linker.MOST_ARGUMENTS];
  private int keptCount;

  /** The innermost unit, and why it gave up. */
  private @Nullable Unit culprit;

  private DeoptCause cause = DeoptCause.EVENT;
  private int site;
  private boolean calleeWasOpen;
  private @Nullable ResidualForms residuals;

  private Deoptimizer(Vm vm) {
    this.vm = vm;
  }

  public static Deoptimizer of(Vm vm) {
    Deoptimizer deoptimizer = vm.parts.get(Deoptimizer.class);
    return deoptimizer != null ? deoptimizer : vm.parts.put(Deoptimizer.class, new Deoptimizer(vm));
  }

  boolean isUnderWay() {
    return underWay;
  }

  /** Whether code has become invalid since this was last asked. */
  public boolean takeDisturbance() {
    boolean was = disturbed;
    disturbed = false;
    return was;
  }

  /** Begins with a call that has not been made, given as the interpreter's frame. */
  public int deferCall(Step.Kind kind, int frame, int count) {
    for (int i = 0; i < CallStack.FRAME_WORDS + count; i++) {
      captured.add(vm.roots.stack[frame + i]);
    }
    captured.endStep(kind, CallStack.FRAME_WORDS + count);
    underWay = true;
    return Word.SIGNAL;
  }

  /** The same where it is the caller's fault, for not making an open call. */
  public int deferOpenCall(int frame, int count) {
    calleeWasOpen = true;
    return deferCall(Step.Kind.CALL, frame, count);
  }

  void keep(int word) {
    if (keptCount == kept.length) {
      kept = Arrays.copyOf(kept, 2 * keptCount);
    }
    kept[keptCount++] = word;
  }

  void keepUnboxed(int word, long bits) {
    if (word == UnboxedNumbers.FLONUM || word == UnboxedNumbers.INTEGER) {
      keep(Word.marker(FIRST_UNBOXED_MARKER + unboxed.size()));
      unboxed.add(new Unboxed(word, bits));
    } else {
      keep(word);
    }
  }

  void capture(Unit unit, int base, Checkpoint checkpoint) {
    if (culprit == null) {
      culprit = unit;
      cause = underWay && !calleeWasOpen ? DeoptCause.EVENT : checkpoint.cause();
      site = checkpoint.site();
    }
    underWay = true;
    frames++;
    for (int p = 0; p < checkpoint.parts().size(); p++) {
      Checkpoint.Part part = checkpoint.parts().get(p);
      int first = captured.size;
      for (int i = 0; i < part.sources().size(); i++) {
        captured.add(fetch(unit, base, part.sources().get(i)));
      }
      if (part.cell() != Checkpoint.NO_CELL) {
        undo(part.kind(), base + part.cell(), first);
      }
      captured.endStep(part.kind(), part.sources().size());
    }
    keptCount = 0;
  }

  private int fetch(Unit unit, int base, Checkpoint.Source source) {
    return switch (source.place()) {
      case IMMEDIATE -> source.number();
      case QUOTE -> unit.quote(source.number());
      case CELL -> vm.roots.stack[base + source.number()];
      case KEPT -> kept[source.number()];
    };
  }

  /**
   * Takes a real binding or target back, and completes its step's words, which begin at {@code
   * first}.
   */
  private void undo(Step.Kind kind, int cell, int first) {
    int[] words = captured.words;
    if (kind == Step.Kind.BINDING) {
      words[first + 1] = vm.heap.value(words[first]);
      vm.heap.setValue(words[first], vm.roots.stack[cell]);
      return;
    }
    if (kind == Step.Kind.CATCH) {
      words[first] = vm.roots.stack[cell];
    }
    vm.exits.leave(cell);
  }

  /** Has the interpreter finish what has been captured, from this stack top on. */
  int resume(int sp) {
    CapturedSteps steps = captured;
    int calls = frames;
    List<Unboxed> numbers = List.copyOf(unboxed);
    Unit.Owner owner = culprit == null || cause == DeoptCause.EVENT ? null : culprit.owner();
    DeoptCause why = cause;
    int form = culprit == null ? Word.NIL : culprit.formAt(site);
    captured = new CapturedSteps();
    frames = 0;
    unboxed.clear();
    culprit = null;
    underWay = false;
    calleeWasOpen = false;
    vm.roots.top = sp;
    long began = owner == null ? 0 : owner.gaveUp(why, form, calls);
    box(steps, numbers);
    if (residuals == null) {
      residuals = new ResidualForms(vm);
    }
    int outcome = new Resumption(vm, residuals, steps).run(sp);
    if (owner != null) {
      owner.chargeSince(began);
    }
    return outcome;
  }

  private void box(CapturedSteps steps, List<Unboxed> numbers) {
    if (numbers.isEmpty()) {
      return;
    }
    try (DatumPool pool = new DatumPool(vm.heap)) {
      List<Datum> held = new ArrayList<>();
      for (int i = 0; i < steps.size; i++) {
        held.add(pool.of(steps.words[i]));
      }
      List<Datum> boxes = new ArrayList<>();
      for (Unboxed number : numbers) {
        boxes.add(pool.of(UnboxedNumbers.box(vm.heap, number.kind(), number.bits())));
      }
      for (int i = 0; i < steps.size; i++) {
        int word = held.get(i).word();
        int box = Word.isMarker(word) ? Word.markerNumber(word) - FIRST_UNBOXED_MARKER : -1;
        steps.words[i] = box >= 0 ? boxes.get(box).word() : word;
      }
    }
  }
}
