package utilisp.core.help;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.SpecialForm;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.source.SourceMap;
import utilisp.core.source.Span;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Global;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** What is known about a name. Nothing here allocates in the heap. */
public final class Manual {
  /**
   * One meaning of a name: as an operator, or as a variable.
   *
   * @param help a built-in's line, or the comment above a definition; may be empty
   * @param place where the definition was read
   */
  public record Entry(String usage, String kind, String help, @Nullable Span place) {}

  private Manual() {}

  public static List<Entry> entries(Vm vm, int symbol) {
    List<Entry> entries = new ArrayList<>();
    String usage = Vocabulary.usage(vm, symbol);
    if (usage != null) {
      entries.add(asOperator(vm, usage, symbol));
    }
    String help = "";
    for (Known known : Known.values()) {
      help = vm.symbol(known) == symbol ? known.help() : help;
    }
    int value = vm.heap.value(symbol);
    if (value != Word.UNBOUND || !help.isEmpty()) {
      String now = value == Word.UNBOUND ? "unbound" : Printer.contents(vm, value, Limits.BRIEF);
      entries.add(new Entry(Vocabulary.name(vm, symbol), "variable, now " + now, help, null));
    }
    return entries;
  }

  /** Entries as {@code help} prints them. */
  static String text(List<Entry> entries) {
    StringBuilder text = new StringBuilder();
    for (Entry entry : entries) {
      text.append(entry.usage()).append("  ; ").append(entry.kind()).append('\n');
      text.append(entry.help().indent(2));
      text.append(entry.place() == null ? "" : "  defined at " + entry.place() + "\n");
    }
    return text.toString();
  }

  private static Entry asOperator(Vm vm, String usage, int symbol) {
    int definition = vm.heap.definition(symbol);
    if (SpecialForm.isSpecial(definition)) {
      return new Entry(usage, "special form", SpecialForm.of(definition).help(), null);
    }
    String kind = Vocabulary.isMacro(vm, definition) ? "macro" : "function";
    BuiltinInfo builtin = Vocabulary.builtin(vm, definition);
    if (builtin != null) {
      return new Entry(usage, kind, builtin.help(), null);
    }
    int source = sourceOf(vm, symbol);
    Span place = SourceMap.of(vm).findDefinition(source);
    boolean bundled =
        place != null && place.text().path() == null && place.file().startsWith("lib/");
    boolean compiled = source != definition || !vm.heap.isCons(definition);
    return new Entry(
        usage,
        (bundled ? "bundled " : "your ") + (compiled ? "compiled " : "") + kind,
        place == null ? "" : place.commentAbove(),
        place);
  }

  /** A symbol's definition, or if {@code compile} made that, the one which it replaced. */
  static int sourceOf(Vm vm, int symbol) {
    Heap heap = vm.heap;
    int definition = heap.definition(symbol);
    int function = Vocabulary.isMacro(vm, definition) ? heap.cdr(definition) : definition;
    if (!Word.isMarker(function)
        && !heap.isCons(function)
        && Vocabulary.builtin(vm, definition) == null) {
      int pairs = vm.global(Global.UNCOMPILED_DEFINITIONS);
      for (; heap.isCons(pairs); pairs = heap.cdr(pairs)) {
        if (heap.isCons(heap.car(pairs)) && heap.car(heap.car(pairs)) == symbol) {
          return heap.cdr(heap.car(pairs));
        }
      }
    }
    return definition;
  }
}
