package utilisp.core.lab;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Shows any object in a few words on one line, without allocating. */
final class BriefText {
  private static final Limits LIMITS = new Limits(3, 6, 48);

  private BriefText() {}

  static String of(Vm vm, int x) {
    Kind kind = vm.heap.kindOf(x);
    if (isStorage(kind)) {
      return kind.label() + " at " + Word.address(x);
    }
    return CharMatcher.inRange('\0', (char) Ascii.US)
        .replaceFrom(Printer.text(vm, x, true, LIMITS), ' ');
  }

  /** Whether objects of a kind only stand behind others, so that no program holds one. */
  static boolean isStorage(Kind kind) {
    return kind.isMeta() || kind == Kind.ARRAY;
  }
}
