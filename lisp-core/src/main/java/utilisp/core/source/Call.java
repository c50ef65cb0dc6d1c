package utilisp.core.source;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.FormsInProgress;
import utilisp.core.eval.FormsInProgress.Entry;
import utilisp.core.eval.FormsInProgress.Origin;
import utilisp.core.source.CompiledFrames.Site;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** One call in progress, or one top-level form; see {@link CallTrace}. */
public final class Call {
  private final CallTrace trace;
  private final Vm vm;
  private final Heap heap;
  private final int cell;
  private final int end;
  private @Nullable List<Entry> entries;

  /** The frame of the compiled code that the innermost form runs in; -1 if it is interpreted. */
  private int innermostCompiled = -1;

  Call(CallTrace trace, int cell, int end) {
    this.trace = trace;
    this.vm = trace.vm;
    this.heap = vm.heap;
    this.cell = cell;
    this.end = end;
  }

  /** The first of its cells in the root stack. */
  public int cell() {
    return cell;
  }

  /** The cell after its last. */
  public int end() {
    return end;
  }

  public boolean isTopLevel() {
    return vm.roots.stack[cell] == CallStack.TOP_LEVEL;
  }

  public boolean isCompiled() {
    return !isTopLevel() && heap.is(Kind.CODE, vm.roots.stack[cell]);
  }

  /** Whether {@code compile} made its code, which keeps most variables where no one can look. */
  public boolean isLexical() {
    Site site = isCompiled() ? trace.siteOf(cell) : null;
    return site == null
        ? isCompiled() && heap.definition(name()) == vm.roots.stack[cell]
        : site.lexical();
  }

  /** {@code nil} for a top-level form, and for a function without a name. */
  public int name() {
    return isTopLevel() ? Word.NIL : vm.calls.nameAt(cell + 1);
  }

  /** Its lambda expression, or for a named interpreted call the name's definition now; or nil. */
  public int function() {
    Site site = isCompiled() ? trace.siteOf(cell) : null;
    int function = site == null ? heap.definition(name()) : site.lambda();
    if (!isTopLevel() && heap.isCons(vm.roots.stack[cell])) {
      return vm.roots.stack[cell];
    }
    return Word.isMarker(function) ? Word.NIL : function;
  }

  public CallVariables variables() {
    return new CallVariables(vm, this);
  }

  /** The forms in progress, outermost first, macro calls and their expansions included. */
  public int[] forms() {
    int[] forms = new int[entries().size()];
    for (int i = 0; i < forms.length; i++) {
      forms[i] = entries().get(i).form();
    }
    return forms;
  }

  /** The innermost of them; null before the arguments are bound, or if the code does not say. */
  public @Nullable Entry innermost() {
    return entries().isEmpty() ? null : entries().get(entries().size() - 1);
  }

  /** False while the arguments are being bound: then it is the caller's form that is at fault. */
  public boolean hasBegun() {
    return isCompiled() || !entries().isEmpty();
  }

  /** Whether an error of the innermost form can be resumed. */
  public boolean isResumable() {
    if (innermost() == null || innermostCompiled < 0) {
      return innermost() != null;
    }
    Site site = trace.siteOf(innermostCompiled);
    return site != null && site.resumable();
  }

  /** The innermost form in progress that has a place, or else the function's definition. */
  public @Nullable Span place() {
    return place(Word.ABSENT);
  }

  @Nullable Span place(int variable) {
    SourceMap map = SourceMap.of(vm);
    Span place = null;
    int form = Word.NIL;
    // A macro may quote a form of its own text, which is not where its caller would look.
    Span bound = null;
    for (Entry entry : entries()) {
      if (entry.origin() != Origin.SUBFORM) {
        bound = entry.origin() == Origin.EXPANSION ? place : null;
      }
      Span span = map.find(entry.form());
      if (span != null && (bound == null || bound.contains(span))) {
        place = span;
        form = entry.form();
      }
    }
    Entry last = innermost();
    boolean onVariable = last != null && last.form() == variable;
    if (place == null && !isTopLevel()) {
      form = function();
      // In an expander, a form without a place tests a defmacro's pattern: the call is at fault.
      boolean misfit = hasBegun() && !onVariable && !vm.interpreter.isFunction(form);
      place = misfit ? null : map.findDefinition(form);
    }
    if (place == null || Word.isMarker(variable) || !heap.isSymbol(variable)) {
      return place;
    }
    int cursor = last != null && onVariable ? last.cursor() : Word.NIL;
    return Occurrences.find(heap, form, place, variable, cursor);
  }

  boolean isPlaceExact() {
    boolean exact = isCompiled();
    for (Entry entry : entries()) {
      exact =
          (exact && entry.origin() != Origin.GIVEN) || SourceMap.of(vm).find(entry.form()) != null;
    }
    return exact;
  }

  /** The cell after the bindings of the arguments that an interpreted call was given. */
  int bodyStart() {
    int[] stack = vm.roots.stack;
    int at = cell + CallStack.FRAME_WORDS;
    while (at < end && stack[at] != Word.ABSENT) {
      at++;
    }
    at++;
    while (at + 1 < end && Word.isBoundSymbol(stack[at + 1])) {
      at += CallVariables.BINDING_WORDS;
    }
    return Math.min(at, end);
  }

  private List<Entry> entries() {
    if (entries == null) {
      entries = new ArrayList<>();
      boolean inBody = !isTopLevel() && !isCompiled();
      int start = inBody ? bodyStart() : cell + 1;
      for (int at = start; at <= end; at++) {
        if (at == end || vm.roots.stack[at] == CallStack.FRAME) {
          if (entries.addAll(FormsInProgress.between(vm, start, at, inBody))) {
            innermostCompiled = -1;
          }
          if (at < end) {
            addCompiled(entries, at - 1);
          }
          start = at + 1;
          inBody = false;
        }
      }
    }
    return entries;
  }

  private void addCompiled(List<Entry> found, int frame) {
    innermostCompiled = frame;
    Site site = trace.siteOf(frame);
    for (int form : site == null ? new int[0] : site.forms()) {
      if (form != Word.CLEARED) {
        // Each lies within the one before unless a macro supplied it, so all may count as expanded.
        Origin origin = found.isEmpty() || frame != cell ? Origin.SUBFORM : Origin.EXPANSION;
        found.add(new Entry(form, Word.NIL, frame, origin));
      }
    }
  }
}
