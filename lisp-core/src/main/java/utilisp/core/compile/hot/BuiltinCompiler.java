package utilisp.core.compile.hot;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.front.Environment;
import utilisp.core.compile.front.Expansion;
import utilisp.core.compile.front.Meaning;
import utilisp.core.compile.front.Translator;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Mode;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Procedure;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.jvm.BackEnd;
import utilisp.core.compile.run.Entry;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.Restart;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/** Gives a built-in that is often called as a function value the in-line code of a call by name. */
final class BuiltinCompiler implements Environment {
  private BuiltinCompiler() {}

  /**
   * Closed code for so many arguments, which lives as long as the root does; null if none is made.
   */
  static @Nullable Entry compile(Vm vm, int id, int count, RootBlock root) {
    boolean speculating = vm.speculating;
    int top = vm.roots.top;
    vm.speculating = true;
    try (DatumPool pool = new DatumPool(vm.heap)) {
      Procedure procedure = Translator.builtin(vm, pool, new BuiltinCompiler(), id, count);
      Unit unit =
          BackEnd.build(vm, procedure, pool.of(Word.NIL), pool.of(vm.codes.builtin(id)), Map.of());
      root.words[0] = unit.piece();
      return unit.entry();
    } catch (Restart noRoom) {
      return null;
    } finally {
      vm.speculating = speculating;
      vm.roots.top = top;
    }
  }

  @Override
  public Mode mode() {
    return Mode.CLOSED;
  }

  @Override
  public Meaning meaning(Datum symbol) {
    throw noText();
  }

  @Override
  public Expansion expand(Datum form, Datum expander) {
    throw noText();
  }

  @Override
  public boolean isDynamic(Datum binder, Datum variable) {
    throw noText();
  }

  @Override
  public void readsFree(Datum variable) {
    throw noText();
  }

  @Override
  public boolean isSelf(Datum name, Datum function) {
    return false;
  }

  @Override
  public Operand link(Datum name, Datum function, int count) {
    throw noText();
  }

  @Override
  public void refused(Datum form, Refusal refusal) {
    throw noText();
  }

  private static IllegalStateException noText() {
    return new IllegalStateException("a built-in has no text to ask about");
  }
}
