package utilisp.repl.replay.scene;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.Boot;
import utilisp.core.image.Images;
import utilisp.core.load.Loader;
import utilisp.core.load.Source;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.replay.Expansions;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Host;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorPlan;
import utilisp.gc.GcMonitor;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;
import utilisp.repl.replay.recording.Script;

/** A private Lisp on a {@link LoggingHeap}, which evaluates one scene. */
public final class SceneLisp {
  private static final int MAX_PROGRAM_LINES = 200;
  private static final int FORM_COLUMNS = 60;
  private static final Limits FORM_LIMITS = new Limits(12, 40, 4000);

  /** The symbol on whose property list a form travels to the copy of its session. */
  private static final Known CARRIER = Known.LAST_VALUE;

  private final LoggingHeap heap;
  private final Vm vm;
  private final Expansions expansions;
  private final Runnable poll;
  private @Nullable Script script;
  private @Nullable SceneException refusal;

  /**
   * Starts the Lisp.
   *
   * @param collector what the Lisp says that it runs under
   * @param poll is run very often, and may throw to stop the scene
   */
  public SceneLisp(Host host, CollectorPlan collector, int stackWords, Runnable poll) {
    heap =
        new LoggingHeap(HeapOptions.DEFAULT.withStackWords(stackWords), new GcMonitor(collector));
    vm = Boot.newVm(heap, host);
    expansions = new Expansions(vm);
    this.poll = poll;
    // An empty loop reads nothing, and a built-in's loop passes no safe point: so both poll.
    vm.safePoints.watch(poll);
  }

  public Vm vm() {
    return vm;
  }

  /**
   * Evaluates a file's forms; the last is the scene. Null if one of them failed, which the Lisp has
   * then reported.
   */
  public @Nullable Scene evaluate(String name, Source source) {
    // Which form is the last is known only afterwards, so each is logged.
    if (!attempt(() -> Loader.forEachForm(vm, source, this::evaluate))) {
      return null;
    }
    List<String> lines = new String(source.bytes(), UTF_8).lines().toList();
    StringBuilder about = new StringBuilder();
    int first = 0;
    for (; first < lines.size() && lines.get(first).matches("(;|#!).*|\\s*"); first++) {
      String text = lines.get(first).replaceFirst("^(;+|#!.*)", "").strip();
      about.append(text.isEmpty() ? "\n" : text + " ");
    }
    first = Math.max(first, lines.size() - MAX_PROGRAM_LINES);
    String program = String.join("\n", lines.subList(first, lines.size()));
    return new Scene(name, about.toString().replaceAll(" ?\n+", "\n").strip(), program, script());
  }

  /** Evaluates a form in a copy of its session, under the bindings in force. Null if it failed. */
  public @Nullable Scene evaluate(String name, Vm session, int form) throws IOException {
    String program = Printer.layout(session, form, FORM_COLUMNS, FORM_LIMITS);
    Path image = Files.createTempFile("utilisp-scene", null);
    try {
      save(session, form, image);
      Images.restore(vm, image);
    } finally {
      Files.deleteIfExists(image);
    }
    int parcel = heap.plist(vm.symbol(CARRIER));
    heap.setPlist(vm.symbol(CARRIER), heap.cdr(parcel));
    for (int list = heap.cdr(heap.car(parcel)); list != Word.NIL; list = heap.cdr(list)) {
      heap.setValue(heap.car(heap.car(list)), heap.cdr(heap.car(list)));
    }
    return attempt(() -> evaluate(heap.car(heap.car(parcel))))
        ? new Scene(name, "", program, script())
        : null;
  }

  /** An image has the values outside all bindings, so the present ones go with the form. */
  private static void save(Vm session, int form, Path image) throws IOException {
    Heap heap = session.heap;
    try (RootScope scope = session.openScope()) {
      Root heldForm = scope.hold(form);
      Root plist = scope.hold(heap.plist(session.symbol(CARRIER)));
      Root bindings = scope.hold(Word.NIL);
      for (int cell : bindingCells(session)) {
        int symbol = Word.symbolOf(heap.roots.stack[cell]);
        int binding = heap.cons(symbol, heap.value(symbol));
        bindings.set(heap.cons(binding, bindings.get()));
      }
      int parcel = heap.cons(heldForm.get(), bindings.get());
      parcel = heap.cons(parcel, plist.get());
      heap.setPlist(session.symbol(CARRIER), parcel);
      try {
        Images.save(session, image);
      } finally {
        heap.setPlist(session.symbol(CARRIER), plist.get());
      }
    }
  }

  /** A stack cell for each of the program's own variables that is bound and has a value. */
  private static Set<Integer> bindingCells(Vm session) {
    Set<Integer> seen = new HashSet<>();
    for (Known name : Known.values()) {
      if (name.isVariable()) {
        seen.add(session.symbol(name));
      }
    }
    Set<Integer> cells = new HashSet<>();
    for (int cell = 0; cell < session.roots.top; cell++) {
      int word = session.roots.stack[cell];
      if (Word.isBoundSymbol(word)
          && seen.add(Word.symbolOf(word))
          && session.heap.value(Word.symbolOf(word)) != Word.UNBOUND) {
        cells.add(cell);
      }
    }
    return cells;
  }

  private boolean attempt(Runnable evaluation) {
    try {
      return TopLevel.of(vm).attempt(evaluation);
    } finally {
      Streams.of(vm).closeAll();
    }
  }

  private void evaluate(int form) {
    SceneLog log = new SceneLog(vm, heap, expansions, poll);
    int value;
    heap.log = log;
    try {
      value = vm.eval(form);
    } finally {
      heap.log = null;
    }
    try {
      script = log.finish(value);
      refusal = null;
    } catch (SceneException tooLarge) {
      refusal = tooLarge;
    }
  }

  private Script script() {
    if (refusal != null) {
      throw refusal;
    } else if (script == null) {
      throw new SceneException("the file has no form to replay");
    }
    return script;
  }
}
