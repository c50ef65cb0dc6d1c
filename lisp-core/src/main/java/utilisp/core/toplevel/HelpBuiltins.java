package utilisp.core.toplevel;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import utilisp.core.eval.SpecialForm;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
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
      (pp name)         a definition of your own
      (exfile "file")   load a file
      ?                 the latest value
      (backtrace)       in a break loop, the calls in progress; (unbreak) leaves the loop
      (room) (heap-map) (gc-explain) (gc-stress 1) (why-alive x)   watch the collector
      (require 'common) if, when, unless, let*, case, dolist, dotimes and defstruct
      (quit)            leave
      """;

  /** Where the descriptions of {@code apropos} start. */
  private static final int USAGE_COLUMNS = 32;

  /** One meaning of a name: as an operator, or as a variable. */
  private record Meaning(String usage, String kind, String help) {}

  private HelpBuiltins() {}

  @Builtin(
      name = "help",
      args = "[name]",
      help = "Prints how a name is used and what it does; without one, where to begin.")
  public static int help(Vm vm, int argument) {
    Streams.of(vm).write(Word.ABSENT, argument == Word.ABSENT ? OVERVIEW : describe(vm, argument));
    return Word.NIL;
  }

  private static String describe(Vm vm, int argument) {
    int named = vm.heap.is(Kind.CODE, argument) ? vm.codes.name(argument) : argument;
    String name = Boxes.text(vm.heap, vm.check.str(named));
    int symbol = vm.heap.isSymbol(named) ? named : new Vocabulary(vm).symbol(name);
    StringBuilder text = new StringBuilder();
    for (Meaning meaning : symbol == Word.ABSENT ? List.<Meaning>of() : meanings(vm, symbol)) {
      text.append(meaning.usage()).append("  ; ").append(meaning.kind()).append('\n');
      text.append(meaning.help().isEmpty() ? "" : "  " + meaning.help() + "\n");
    }
    if (!text.isEmpty()) {
      return text.toString();
    }
    String hint = new Hints(vm).onFunction(name);
    return name + " has no definition and no value" + (hint == null ? "" : "; " + hint) + "\n";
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
    for (String name : vocabulary.names()) {
      for (Meaning meaning : meanings(vm, vocabulary.symbol(name))) {
        if (name.toLowerCase(Locale.ROOT).contains(wanted)) {
          byName.append(line(meaning));
        } else if (meaning.help().toLowerCase(Locale.ROOT).contains(wanted)) {
          byHelp.append(line(meaning));
        }
      }
    }
    Streams.of(vm).write(Word.ABSENT, (byName.isEmpty() ? byHelp : byName).toString());
    return Word.NIL;
  }

  private static String line(Meaning meaning) {
    String gap = " ".repeat(Math.max(2, USAGE_COLUMNS - meaning.usage().length()));
    return meaning.usage()
        + gap
        + (meaning.help().isEmpty() ? meaning.kind() : meaning.help())
        + "\n";
  }

  private static List<Meaning> meanings(Vm vm, int symbol) {
    List<Meaning> meanings = new ArrayList<>();
    String usage = Vocabulary.usage(vm, symbol);
    if (usage != null) {
      meanings.add(asOperator(vm, usage, vm.heap.definition(symbol)));
    }
    String help = "";
    for (Known known : Known.values()) {
      help = vm.symbol(known) == symbol ? known.help() : help;
    }
    int value = vm.heap.value(symbol);
    if (value != Word.UNBOUND || !help.isEmpty()) {
      String now = value == Word.UNBOUND ? "unbound" : Printer.text(vm, value, true, Limits.BRIEF);
      meanings.add(new Meaning(Vocabulary.name(vm, symbol), "variable, now " + now, help));
    }
    return meanings;
  }

  private static Meaning asOperator(Vm vm, String usage, int definition) {
    if (SpecialForm.isSpecial(definition)) {
      return new Meaning(usage, "special form", SpecialForm.of(definition).help());
    }
    String kind = Vocabulary.isMacro(vm, definition) ? "macro" : "function";
    BuiltinInfo builtin = Vocabulary.builtin(vm, definition);
    return builtin == null
        ? new Meaning(usage, (vm.heap.isCons(definition) ? "your " : "your compiled ") + kind, "")
        : new Meaning(usage, kind, builtin.help());
  }
}
