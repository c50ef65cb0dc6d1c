package utilisp.core.compile.run;

import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Mode;
import utilisp.core.source.CompiledFrames;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** Tells reports and the debugger which form a compiled call has reached. */
final class CompiledSites implements CompiledFrames {
  private final Vm vm;

  private CompiledSites(Vm vm) {
    this.vm = vm;
  }

  static void install(Vm vm) {
    if (vm.parts.get(CompiledFrames.class) == null) {
      vm.parts.put(CompiledFrames.class, new CompiledSites(vm));
    }
  }

  @Override
  public CompiledFrames.@Nullable Site siteOf(int frame) {
    Unit unit = Unit.of(vm, vm.roots.stack[frame]);
    if (unit == null) {
      return null;
    }
    int innermost = vm.roots.stack[frame + Machine.SITE];
    int depth = 0;
    for (int site = innermost; site != Unit.NO_SITE; site = unit.siteAround(site)) {
      depth++;
    }
    int[] forms = new int[depth];
    for (int site = innermost; site != Unit.NO_SITE; site = unit.siteAround(site)) {
      forms[--depth] = unit.formAt(site);
    }
    boolean lexical = !unit.mode.isHot();
    // The origin of what compile has made is a recipe, which starts with the lambda expression.
    int lambda =
        lexical
            ? vm.heap.car(unit.quote(0))
            : unit.isLoop() || unit.owner() == null ? Word.NIL : unit.quote(0);
    return new CompiledFrames.Site(forms, lambda, lexical, unit.mode == Mode.OPEN);
  }
}
