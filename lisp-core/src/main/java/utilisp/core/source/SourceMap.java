package utilisp.core.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * Where the forms of one Lisp were read. It lies outside the heap and keeps nothing in it alive,
 * and none of its methods allocates there.
 */
public final class SourceMap extends HeapUser {
  private final Vm vm;
  private final WeakSpans spans;

  /** In the order in which their first loads ended. */
  private final Map<Path, LoadedFile> files = new LinkedHashMap<>();

  private @Nullable ReadListener listener;
  private @Nullable Span topLevel;

  private SourceMap(Vm vm) {
    super(vm);
    this.vm = vm;
    this.spans = new WeakSpans(vm);
  }

  public static SourceMap of(Vm vm) {
    SourceMap map = vm.parts.get(SourceMap.class);
    return map == null ? vm.parts.put(SourceMap.class, new SourceMap(vm)) : map;
  }

  /** Null for an atom, for quoted data, and for what a program has built. */
  public @Nullable Span find(int form) {
    return isCons(form) ? spans.get(form) : null;
  }

  /** The form that made an interpreted function or macro. */
  public @Nullable Span findDefinition(int definition) {
    if (!isCons(definition)) {
      return null;
    }
    int lambda = lambdaOf(definition);
    Span span = find(tail(lambda, 1));
    if (span == null && lambda != definition) {
      // A defmacro's (pattern . body) is the first clause of the match that its expander is.
      span = find(element(element(lambda, 2), 2));
    }
    return span == null ? find(definition) : span;
  }

  /**
   * Enters a list that has been read. A defining form is garbage once it has run, so it is also
   * entered under its {@code (parameters . body)}, which lives on in the definition.
   */
  public void add(int list, Span span) {
    spans.put(list, span);
    int head = heap.car(list);
    boolean defines =
        head == vm.symbol(Known.DEFUN)
            || head == vm.symbol(Known.DEFMACRO)
            || head == vm.symbol(Known.MACRO);
    if (defines && isCons(tail(list, 2))) {
      spans.put(tail(list, 2), span);
    }
  }

  /** Gives a definition that a macro has built the place of the top-level form that makes it. */
  public void noteDefinition(int definition) {
    if (topLevel != null && isCons(definition) && vm.calls.isAtTopLevel()) {
      spans.put(definition, topLevel);
    }
  }

  /** Gives a function or a macro the place of the definition that it stands in for. */
  public void noteStandIn(int standIn, int original) {
    Span span = findDefinition(original);
    int parts = tail(lambdaOf(standIn), 1);
    if (span != null && isCons(parts)) {
      spans.put(parts, span);
    }
  }

  /** Called with the span of each top-level form that has been read. */
  public void setTopLevel(@Nullable Span span) {
    topLevel = span;
  }

  public @Nullable Span topLevel() {
    return topLevel;
  }

  /** Notes a text that is about to be read; returns whether it is a file not seen before. */
  public boolean beginLoad(LoadedFile file) {
    Path path = file.text().path();
    LoadedFile outdated = path == null ? file : files.put(path.normalize(), file);
    if (outdated != null) {
      outdated.release();
    }
    return outdated == null;
  }

  /** Puts a file after those that its first load has loaded, whose macros it may need. */
  public void endFirstLoad(Path path) {
    LoadedFile file = files.remove(path.normalize());
    if (file != null) {
      files.put(path.normalize(), file);
    }
  }

  /** The latest load of each file. */
  public List<LoadedFile> files() {
    return List.copyOf(files.values());
  }

  public List<SourceText> texts() {
    List<SourceText> texts = new ArrayList<>();
    for (LoadedFile file : files.values()) {
      texts.add(file.text());
    }
    return texts;
  }

  public void setListener(@Nullable ReadListener listener) {
    this.listener = listener;
  }

  public @Nullable ReadListener listener() {
    return listener;
  }

  private int lambdaOf(int definition) {
    boolean macro = isCons(definition) && heap.car(definition) == vm.symbol(Known.MACRO);
    return macro ? heap.cdr(definition) : definition;
  }

  private int tail(int list, int index) {
    for (; index > 0; index--) {
      list = heap.isCons(list) ? heap.cdr(list) : Word.NIL;
    }
    return list;
  }

  private int element(int list, int index) {
    return heap.isCons(tail(list, index)) ? heap.car(tail(list, index)) : Word.NIL;
  }

  private boolean isCons(int word) {
    return Word.isPointer(word) && heap.isCons(word);
  }
}
