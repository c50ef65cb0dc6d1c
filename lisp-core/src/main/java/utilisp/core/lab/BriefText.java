package utilisp.core.lab;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.Arrays;
import utilisp.core.print.Limits;
import utilisp.core.report.Contents;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Shows any object in a few words on one line, without allocating. */
public final class BriefText {
  private static final int MOST_COLUMNS = 48;
  private static final Limits LIMITS = new Limits(3, 6, MOST_COLUMNS);

  private BriefText() {}

  public static String of(Vm vm, int x) {
    Kind kind = vm.heap.kindOf(x);
    if (isStorage(kind)) {
      return kind.label() + " at " + Word.address(x) + keysOf(vm, x);
    }
    return CharMatcher.inRange('\0', (char) Ascii.US)
        .replaceFrom(Contents.text(vm, x, LIMITS), ' ');
  }

  private static String keysOf(Vm vm, int storage) {
    int map = vm.heap.is(Kind.LAYOUT, storage) ? vm.heap.slot(storage, Format.LAYOUT_MAP) : storage;
    if (!vm.heap.is(Kind.PROPERTY_MAP, map)) {
      return "";
    }
    String keys =
        Arrays.stream(HiddenClasses.keys(vm.heap, map))
            .mapToObj(key -> of(vm, key))
            .collect(joining(" "));
    return ", for the keys (" + Ascii.truncate(keys, MOST_COLUMNS, "...") + ")";
  }

  /** Whether objects of a kind only stand behind others, so that no program holds one. */
  public static boolean isStorage(Kind kind) {
    return kind.isMeta() || kind == Kind.ARRAY;
  }
}
