package utilisp.core.compile.hot;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Aspect;
import utilisp.core.compile.run.Unit;
import utilisp.core.source.SourceMap;
import utilisp.core.source.Span;
import utilisp.core.vm.Exits;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** Writes the lines of {@code --jit-log}, and words what it says for {@code profile}. */
final class JitLog {
  private static final int MOST_ELEMENTS = 4;
  private static final int MOST_LEVELS = 2;

  private final Vm vm;
  private final boolean enabled;

  JitLog(Vm vm, boolean enabled) {
    this.vm = vm;
    this.enabled = enabled;
  }

  void compiled(HotFunction function, @Nullable Unit unit) {
    if (!enabled) {
      return;
    }
    if (unit == null) {
      write("refused " + title(function) + ": " + String.join("; ", function.notes));
      return;
    }
    String mode = function.mode().name().toLowerCase(Locale.ROOT);
    write("compiled " + title(function) + ": " + mode + " code, " + unit.size() + " bytes");
    for (String note : function.notes) {
      write("refused a form of " + title(function) + ": " + note);
    }
  }

  void discarded(HotFunction function, String reason, int form) {
    if (enabled) {
      write(
          "threw away "
              + title(function)
              + ": "
              + reason
              + (form == Word.NIL ? "" : ", in " + describe(form)));
    }
  }

  void invalidated(HotFunction function, int object, Aspect aspect) {
    if (enabled) {
      String what = describe(object);
      String reason =
          switch (aspect) {
            case CAR, CDR -> "the list " + what + " is being changed";
            case DEFINITION -> what + " is being redefined";
            case PROPERTY_LIST -> "the properties of " + what + " are being changed";
            case TEXT -> "the text of " + what + " is being changed";
            case PRIVACY -> "other hot code uses its variable " + what + " free";
          };
      discarded(function, reason, Word.NIL);
    }
  }

  private String title(HotFunction function) {
    int source = function.source();
    if (function.isLoop()) {
      String kind = Word.fixnumValue(function.name()) == Exits.PROG ? "prog" : "loop";
      return "the " + kind + " around " + describe(firstWithPlace(source));
    }
    return function.name() == Word.NIL ? describe(source) : sketch(function.name(), 0);
  }

  /** A macro has often made the loop, and only some of its items were written by the user. */
  private int firstWithPlace(int items) {
    Heap heap = vm.heap;
    int rest = items;
    for (int i = 0; i < MOST_ELEMENTS && heap.isCons(rest); i++, rest = heap.cdr(rest)) {
      if (placeOf(heap.car(rest)) != null) {
        return heap.car(rest);
      }
    }
    return heap.car(items);
  }

  /** A form in brief, with its place if that is known. */
  String describe(int form) {
    Span place = placeOf(form);
    return sketch(form, 0) + (place == null ? "" : " at " + place);
  }

  private @Nullable Span placeOf(int form) {
    return vm.heap.isCons(form) ? SourceMap.of(vm).find(form) : null;
  }

  /** Not the printer, which pushes: this runs within stores, when the stack's top is not known. */
  private String sketch(int x, int level) {
    Heap heap = vm.heap;
    if (!heap.isCons(x)) {
      return switch (heap.kindOf(x)) {
        case FIXNUM -> String.valueOf(Word.fixnumValue(x));
        case SYMBOL -> oneLine(heap.name(x));
        case STRING -> '"' + oneLine(x) + '"';
        default -> "<" + heap.kindOf(x).label() + ">";
      };
    }
    StringBuilder text = new StringBuilder("(");
    int most = level < MOST_LEVELS ? MOST_ELEMENTS : 0;
    int count = 0;
    for (; heap.isCons(x) && count < most; x = heap.cdr(x)) {
      text.append(count++ == 0 ? "" : " ").append(sketch(heap.car(x), level + 1));
    }
    return text.append(x == Word.NIL ? ")" : count == 0 ? "...)" : " ...)").toString();
  }

  private String oneLine(int string) {
    return Boxes.text(vm.heap, string).replace('\n', ' ');
  }

  private void write(String line) {
    try {
      vm.host.err.write(("jit: " + line + "\n").getBytes(StandardCharsets.UTF_8));
      vm.host.err.flush();
    } catch (IOException _) {
      // Standard error is closed, so there is nowhere to say so; the program itself must go on.
    }
  }
}
