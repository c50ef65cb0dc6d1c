package utilisp.core.help;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import utilisp.core.help.Manual.Entry;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The manual, from within. */
@Chapter("The top level")
public final class HelpBuiltins {
  private static final String OVERVIEW =
      """
      (help 'name)      what a function, macro, special form or variable is
      (apropos "text")  the names that contain the text
      (describe x)      a value, with all that it holds
      (pp name)         a definition of your own
      (exfile "file")   load a file; (reload) loads again those that have changed
      ?                 the latest value
      (step form) (break-at name) (trace name)   watch a program; an error opens the debugger
      (room) (heap-map) (gc-explain) (gc-stress 1) (why-alive x)   watch the collector
      (require 'common) if, when, unless, let*, case, dolist, dotimes and defstruct
      (quit)            leave
      """;

  private static final String DEBUGGER =
      """
      (frames)                     the calls in progress, with their variables and places
      (in-frame n form)            evaluate with the variables of call n; setq mends them
      (resume)                     go on; after an error, by trying the failed form again
      (resume value)               go on, with this as the value of the failed form
      (retry-frame n)              make call n again, as after a defun or (reload)
      (return-from-frame n value)  end call n with this value
      (step form)                  evaluate form by form; at a breakpoint, (step) does its call
      (break-at name...)           stop at calls of these functions, until (unbreak-at)
      (describe x) (help 'name)    what a value holds; what a name means
      (unbreak) (toplevel)         leave this break level; leave them all
      """;

  /** Where the descriptions of {@code apropos} start. */
  private static final int USAGE_COLUMNS = 32;

  private HelpBuiltins() {}

  @Builtin(
      name = "help",
      args = "[name]",
      help = "Prints how a name is used and what it does; without one, where to begin.")
  public static int help(Vm vm, int argument) {
    Streams.of(vm)
        .write(Word.ABSENT, argument == Word.ABSENT ? overview(vm) : onName(vm, argument));
    return Word.NIL;
  }

  private static String overview(Vm vm) {
    return vm.exits.inBreakLoop() ? DEBUGGER : OVERVIEW;
  }

  private static String onName(Vm vm, int argument) {
    int named = vm.heap.is(Kind.CODE, argument) ? vm.codes.name(argument) : argument;
    String name = Boxes.text(vm.heap, vm.check.str(named));
    int symbol = vm.heap.isSymbol(named) ? named : new Vocabulary(vm).symbol(name);
    List<Entry> entries = entries(vm, name, symbol, CommonLibrary.macros());
    if (!entries.isEmpty()) {
      return Manual.text(entries);
    }
    String hint = new Hints(vm).onFunction(name);
    return name + " has no definition and no value" + (hint == null ? "" : "; " + hint) + "\n";
  }

  /** The symbol is {@code Word.ABSENT} if there is none. A definition hides the library's. */
  private static List<Entry> entries(Vm vm, String name, int symbol, Map<String, Entry> library) {
    List<Entry> entries = new ArrayList<>();
    Entry macro = library.get(name);
    if (macro != null && (symbol == Word.ABSENT || vm.heap.definition(symbol) == Word.UNBOUND)) {
      entries.add(macro);
    }
    if (symbol != Word.ABSENT) {
      entries.addAll(Manual.entries(vm, symbol));
    }
    return entries;
  }

  @Builtin(name = "describe", args = "x", help = "Prints what a value is and all that it holds.")
  public static int describe(Vm vm, int x) {
    Streams.of(vm).write(Word.ABSENT, Description.of(vm, x));
    return Word.NIL;
  }

  @Builtin(
      name = "apropos",
      args = "str",
      help = "Prints the names that contain str, or failing that, those whose help does.")
  public static int apropos(Vm vm, int argument) {
    String wanted = Boxes.text(vm.heap, vm.check.str(argument)).toLowerCase(Locale.ROOT);
    Vocabulary vocabulary = new Vocabulary(vm);
    StringBuilder byName = new StringBuilder();
    StringBuilder byHelp = new StringBuilder();
    Map<String, Entry> library = CommonLibrary.macros();
    Set<String> names = new TreeSet<>(vocabulary.names());
    names.addAll(library.keySet());
    for (String name : names) {
      for (Entry entry : entries(vm, name, vocabulary.symbol(name), library)) {
        if (name.toLowerCase(Locale.ROOT).contains(wanted)) {
          byName.append(line(entry));
        } else if (entry.help().toLowerCase(Locale.ROOT).contains(wanted)) {
          byHelp.append(line(entry));
        }
      }
    }
    Streams.of(vm).write(Word.ABSENT, (byName.isEmpty() ? byHelp : byName).toString());
    return Word.NIL;
  }

  private static String line(Entry entry) {
    String gap = " ".repeat(Math.max(2, USAGE_COLUMNS - entry.usage().length()));
    return entry.usage()
        + gap
        + (entry.kind().equals(CommonLibrary.KIND) ? "After (require 'common): " : "")
        + (entry.help().isEmpty() ? entry.kind() : entry.help().lines().findFirst().orElseThrow())
        + "\n";
  }
}
