package utilisp.core.read;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import utilisp.core.source.ReadListener;
import utilisp.core.source.SourceMap;
import utilisp.core.source.SourceText;
import utilisp.core.source.Span;
import utilisp.core.stream.Input;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Follows the reader through one top-level form, and enters its lists in the source map.
 *
 * <p>Each entry is a weak root that every collection must visit, so quoted data is left out, but
 * for lists that start like code. So are the parts of a backquote's template: what a macro builds
 * from them is reported at the macro's call.
 */
final class SpanRecorder {
  /** An object that has begun has these ints: its line, its column, and the context around it. */
  private static final int NOTE_INTS = 3;

  /** In a context. The bits above it count the templates around, less their commas. */
  private static final int QUOTED = 1;

  private static final int TEMPLATE = 2;
  private static final int CODE = 0;

  private final Vm vm;
  private final Heap heap;
  private final Input input;
  private final SourceText text;
  private final SourceMap map;
  private final @Nullable ReadListener listener;
  private int[] notes = new int[8 * NOTE_INTS];
  private int used;
  private int context = CODE;

  /** Of the object that ended last, if it was entered or listened to. */
  private @Nullable Span latest;

  SpanRecorder(Vm vm, Input input, SourceText text) {
    this.vm = vm;
    this.heap = vm.heap;
    this.input = input;
    this.text = text;
    this.map = SourceMap.of(vm);
    this.listener = map.listener();
  }

  /** Whether a new scanner reads this recorder's input; if so, it is set up for that. */
  @SuppressWarnings("ReferenceEquality")
  boolean join(Scanner scanner) {
    boolean same = scanner.input() == input;
    scanner.transcript = same && text.isTranscript() ? text : null;
    return same;
  }

  /** An object begins at the next byte. */
  void begin() {
    if (used == notes.length) {
      notes = Arrays.copyOf(notes, 2 * used);
    }
    notes[used++] = input.line();
    notes[used++] = input.column();
    notes[used++] = context;
  }

  /** The object that has begun is read by this built-in, or by none. */
  void enterMacro(int builtin) {
    ReaderState state = ReaderState.of(vm);
    if (builtin == state.quote || (builtin == state.sharp && input.peek() == '(')) {
      context |= QUOTED;
    } else if (builtin == state.backquote) {
      context += TEMPLATE;
    } else if (builtin == state.comma && context >= TEMPLATE) {
      context = (context - TEMPLATE) & ~QUOTED;
    }
  }

  /** The cons in this stack cell has just been made for a list's latest element. */
  void addElement(int cell) {
    int cons = vm.roots.stack[cell];
    if (context == QUOTED && heap.cdr(cons) == Word.NIL && isOperator(heap.car(cons))) {
      context = CODE;
    }
  }

  private boolean isOperator(int x) {
    return heap.isSymbol(x) && (x == vm.symbol(Known.LAMBDA) || heap.definition(x) != Word.UNBOUND);
  }

  /** The object that began last ends here. Returns it; nothing moves. */
  int end(int object) {
    int outer = notes[--used];
    // A backquote's expansion is code, though it was read as a template.
    boolean code = outer < TEMPLATE && (context == CODE || context == TEMPLATE);
    boolean entered = heap.isCons(object) && (code || used == NOTE_INTS - 1);
    context = outer;
    used -= NOTE_INTS - 1;
    latest = null;
    if (entered || listener != null) {
      latest = new Span(text, notes[used], notes[used + 1], input.line(), input.column());
      if (entered) {
        map.add(object, latest);
      }
      if (listener != null) {
        listener.objectRead(object, latest);
      }
    }
    return object;
  }

  /** The whole form has been read. Returns it. */
  int endForm(int form) {
    map.setTopLevel(latest);
    if (listener != null && latest != null) {
      listener.topLevelFormRead(form, latest);
    }
    return form;
  }
}
