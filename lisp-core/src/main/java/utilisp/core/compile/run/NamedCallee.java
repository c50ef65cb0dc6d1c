package utilisp.core.compile.run;

import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * What the link to a symbol holds while the definition is not known to be compiled code. It looks
 * the definition up, and if it can, takes itself out of the way.
 */
final class NamedCallee extends Entry {
  final CallLink link = new CallLink(this);

  private final Vm vm;
  private final Unit caller;
  private final int mirror;
  private final int count;

  NamedCallee(Vm vm, Unit caller, int mirror, int count) {
    this.vm = vm;
    this.caller = caller;
    this.mirror = mirror;
    this.count = count;
  }

  @Override
  public int call(int sp, int a, int b, int c, int d) {
    int symbol = caller.mirror(mirror);
    int definition = vm.heap.definition(symbol);
    if (!Word.isMarker(definition) && vm.heap.is(Kind.CODE, definition)) {
      Entry entry = Unit.entryOf(vm, definition, count);
      if (entry != null) {
        link.entry = entry;
        return entry.call(sp, a, b, c, d);
      }
    }
    return caller.machine.entryOf(symbol, Entry.way(count, false)).call(sp, a, b, c, d);
  }
}
