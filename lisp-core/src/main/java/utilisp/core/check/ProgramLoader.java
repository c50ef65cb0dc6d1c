package utilisp.core.check;

import java.io.File;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import utilisp.core.check.Facts.Trait;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Goes through a program's files in the order in which a run would load them. Of the top-level
 * forms it evaluates only those that may define something, load a file, change the reader, or set
 * up data for a macro.
 */
final class ProgramLoader {
  private static final int MOST_NESTED_LOADS = 100;

  private final SourceFiles files;
  private final ConfinedLisp lisp;
  private final Walker walker;
  private final Effects effects = new Effects();
  private final Map<SourceFile, Facts> loaded = new LinkedHashMap<>();
  private final BitSet changedSyntax = new BitSet();

  /** The loads that the walker has seen, which evaluation may or may not come to. */
  private final Queue<Load> seenLoads = new ArrayDeque<>();

  private final List<Program.Followed> followed = new ArrayList<>();

  /** That of the top-level form in progress, or else of the last one. */
  private @Nullable Context current;

  private int nestedLoads;

  private ProgramLoader(SourceFiles files, ConfinedLisp lisp) {
    this.files = files;
    this.lisp = lisp;
    this.walker = new Walker(lisp, seenLoads::add);
  }

  static Program load(
      SourceFile root,
      List<SourceFile> preloaded,
      SourceFiles files,
      Function<HeapOptions, Heap> heaps) {
    try (ConfinedLisp lisp = new ConfinedLisp(heaps)) {
      return new ProgramLoader(files, lisp).load(root, preloaded);
    }
  }

  private Program load(SourceFile root, List<SourceFile> preloaded) {
    for (String function : Load.BY_NAME) {
      lisp.substitute(function, arguments -> loadNow(function, arguments));
    }
    if (!preloaded.isEmpty()) {
      loaded.put(root, new Facts(root));
      preloaded.forEach(file -> loadOnce(file, List.of()));
      walker.dropWaitingBodies();
      seenLoads.clear();
      loaded.clear();
      changedSyntax.clear();
    }
    Set<String> earlier = lisp.variables();
    loadOnce(root, List.of());
    do {
      noteDefinitions(false);
      followSeenLoads();
    } while (walker.walkWaitingBody());
    Facts facts = Objects.requireNonNull(loaded.get(root));
    Names names = new Names(List.copyOf(loaded.values()));
    // Some values may have been given under computed names.
    lisp.variables().stream()
        .filter(name -> !earlier.contains(name) && names.globals(name).isEmpty())
        .forEach(facts.excused::add);
    return new Program(List.copyOf(loaded.values()), preloaded, changedSyntax, followed);
  }

  /** The tables are those that {@code exfile} was given, if any. */
  private void loadOnce(SourceFile file, List<Form> tables) {
    if (loaded.containsKey(file) || nestedLoads > MOST_NESTED_LOADS) {
      return;
    }
    Facts facts = new Facts(file);
    loaded.put(file, facts);
    Context outer = current;
    Vm vm = lisp.vm;
    nestedLoads++;
    try (RootScope scope = vm.openScope()) {
      scope.bind(vm.symbol(Known.READTABLE), table(tables, 0, Known.DEFAULT_READTABLE));
      scope.bind(vm.symbol(Known.MACROTABLE), table(tables, 1, Known.DEFAULT_MACROTABLE));
      new FileLoad(facts).run();
    } finally {
      nestedLoads--;
      current = outer == null ? current : outer;
    }
  }

  private int table(List<Form> given, int index, Known standard) {
    return index < given.size()
        ? given.get(index).word()
        : lisp.vm.heap.value(lisp.vm.symbol(standard));
  }

  /** One pass over a file. */
  private final class FileLoad {
    private final Facts facts;

    /** After a form that may read on, or that quits, the rest of the file may be data. */
    private boolean restMayBeData;

    FileLoad(Facts facts) {
      this.facts = facts;
    }

    void run() {
      FormReader reader = new FormReader(lisp, facts);
      for (FormReader.Result read = reader.next(); read != null; read = reader.next()) {
        Form form = read.form();
        Context context = Context.top(facts, read.place());
        boolean doubtful = read.wasMended() || (restMayBeData && !Effects.isDefinition(form));
        int definitions = facts.outline.size();
        current = context;
        walker.topLevel(form, doubtful ? context.doubting() : context, this::evaluate);
        noteDefinitions(true);
        if (facts.outline.size() == definitions) {
          noteLabel(form, context);
        }
        followSeenLoads();
      }
      changedSyntax.or(reader.changedSyntax());
    }

    private void evaluate(Form form, Context context) {
      if (!form.isCons()) {
        return;
      }
      current = context;
      restMayBeData |= effects.mayEndCode(form);
      int steps = effects.worth(form);
      if (steps > 0) {
        boolean finished = lisp.evaluate(form, steps).value() != null;
        noteDefinitions(true);
        if (!finished && seenLoads.stream().anyMatch(load -> load.name() == null)) {
          facts.traits.add(Trait.LOADS_UNSEEN);
        }
      }
    }

    private void noteLabel(Form form, Context context) {
      List<Form> parts = form.elements();
      if (parts.size() > 1 && parts.get(0).name().startsWith("def") && !parts.get(1).isList()) {
        facts.outline.add(Definition.plain(parts.get(1).name(), NameRole.LABEL, context.site()));
      }
    }
  }

  /** Notes what evaluation or an expander has defined, as the work of the form in progress. */
  private void noteDefinitions(boolean atLoad) {
    for (Form symbol : lisp.takeRedefined()) {
      String name = symbol.name();
      Form value = lisp.definition(symbol);
      Context context = Objects.requireNonNull(current);
      Definition definition = Definition.stored(lisp.vm, name, value, context.site());
      if (context.facts().add(definition, atLoad) && atLoad && value.isLambda()) {
        walker.computedFunction(name, value, context);
      }
      effects.define(name, value);
    }
  }

  private int loadNow(String function, List<Form> arguments) {
    lisp.vm.check.str(arguments.get(0).word());
    Load load = new Load(function, arguments.get(0).name(), Objects.requireNonNull(current));
    SourceFile file = find(load);
    if (file == null) {
      load.context().facts().traits.add(Trait.LOADS_UNSEEN);
      return Word.NIL;
    }
    List<Form> tables = arguments.subList(Math.min(2, arguments.size()), arguments.size());
    List<Load> outerLoads = List.copyOf(seenLoads);
    seenLoads.clear();
    lisp.exempt(() -> {
      noteDefinitions(true);
      loadOnce(file, tables);
    });
    seenLoads.addAll(outerLoads);
    return Word.NIL;
  }

  private @Nullable SourceFile find(Load load) {
    SourceFile file = load.find(files);
    followed.add(new Program.Followed(load, file));
    return file;
  }

  private void followSeenLoads() {
    for (Load load = seenLoads.poll(); load != null; load = seenLoads.poll()) {
      SourceFile file = find(load);
      if (file != null) {
        loadOnce(file, List.of());
      } else if (load.name() != null) {
        load.context().facts().traits.add(Trait.LOADS_UNSEEN);
        reportMissing(load, load.name());
      }
    }
  }

  /**
   * Only a load that is a whole top-level form is certain. A file may also be written by the
   * program first, or lie on the machine that the program is meant for.
   */
  private static void reportMissing(Load load, String name) {
    Context context = load.context();
    SourceFile file = context.facts().file;
    boolean certain = context.site().list().equals(context.site().form().span);
    boolean mayAppear = Stream.of("outopen", "(call", "(cd").anyMatch(file::mentions);
    if (certain && !mayAppear && !new File(name).isAbsolute()) {
      context.fault("cannot find the " + (load.isRequire() ? "library " : "file ") + name);
    }
  }
}
