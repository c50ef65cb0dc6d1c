package utilisp.core.compile.run;

import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** The way into hot code. A call from code that does not speculate begins the speculation. */
public abstract class HotEntry extends Entry {
  private final Unit unit;
  private final Vm vm;
  private final Deoptimizer deoptimizer;

  protected HotEntry(Unit unit) {
    this.unit = unit;
    this.vm = unit.machine.vm();
    this.deoptimizer = unit.machine.deoptimizer();
  }

  /** The code itself. */
  protected abstract int run(int sp, int a, int b, int c, int d);

  @Override
  public final int call(int sp, int a, int b, int c, int d) {
    int outcome;
    vm.speculating = true;
    deoptimizer.disturbed = false;
    try {
      outcome = run(sp, a, b, c, d);
    } finally {
      vm.speculating = false;
    }
    return outcome == Word.SIGNAL ? afterSignal(sp) : outcome;
  }

  /** The way in for a call that has begun its speculation already. */
  Entry bare() {
    return new Entry() {
      @Override
      public int call(int sp, int a, int b, int c, int d) {
        return run(sp, a, b, c, d);
      }
    };
  }

  private int afterSignal(int sp) {
    return deoptimizer.isUnderWay() ? deoptimizer.resume(sp) : vm.interpreter.leaveCall(sp);
  }

  /** Closed code overrides this. */
  @Override
  public int callClosed(int sp, int a, int b, int c, int d) {
    return deoptimizer.deferOpenCall(sp, unit.pushCall(sp, a, b, c, d));
  }
}
