package utilisp.core.check;

import org.jspecify.annotations.Nullable;
import utilisp.core.help.Vocabulary;
import utilisp.core.macro.Macros;
import utilisp.core.read.Syntax;
import utilisp.core.source.Span;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** One meaning of a name: a program's own, or a predefined one. */
public final class Definition {
  private final String name;
  private final NameRole role;
  private final String usage;
  private final String help;
  final Arity arity;

  /** Null for a predefined name. */
  final @Nullable TextPlace site;

  private Definition(
      String name,
      NameRole role,
      String usage,
      String help,
      Arity arity,
      @Nullable TextPlace site) {
    this.name = name;
    this.role = role;
    this.usage = usage;
    this.help = help;
    this.arity = arity;
    this.site = site;
  }

  static Definition predefined(String name, NameRole role, String usage, String help) {
    return new Definition(name, role, usage, help, Arity.ANY, null);
  }

  /** A meaning of which nothing is known but its role. */
  static Definition plain(String name, NameRole role, TextPlace site) {
    String usage = role.isOperator() ? usage(name, "arg...") : name;
    return new Definition(name, role, usage, "", Arity.ANY, site.at(name));
  }

  /** What {@code putd} makes of a name with this value. */
  static Definition stored(Vm vm, String name, Form value, TextPlace site) {
    int builtin = value.is(Kind.CODE) ? vm.codes.builtinOf(value.word()) : -1;
    if (builtin >= 0) {
      BuiltinInfo info = BuiltinInfo.of(builtin);
      String usage = usage(name, info.usage());
      return new Definition(name, NameRole.FUNCTION, usage, "", Arity.of(info), site.at(name));
    }
    if (value.isLambda()) {
      Form parameters = value.cdr().car();
      String usage = usage(name, Vocabulary.inside(vm, parameters.word()));
      return new Definition(
          name, NameRole.FUNCTION, usage, "", Arity.of(parameters), site.at(name));
    }
    if (value.startsWith(Known.MACRO)) {
      int parts = Macros.defmacroParts(vm, value.word());
      String usage =
          usage(name, parts == Word.NIL ? "form..." : Vocabulary.inside(vm, vm.heap.car(parts)));
      return new Definition(name, NameRole.MACRO, usage, "", Arity.ANY, site.at(name));
    }
    return plain(name, value.is(Kind.CODE) ? NameRole.FUNCTION : NameRole.UNKNOWN_OPERATOR, site);
  }

  static String usage(String name, String parameters) {
    return "(" + spelling(name) + (parameters.isEmpty() ? "" : " ") + parameters + ")";
  }

  /** A name as it must be typed. */
  public static String spelling(String name) {
    StringBuilder typed = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char code = name.charAt(i);
      boolean needsEscape = (Syntax.standard(code) & (Syntax.ENDS_TOKEN | Syntax.ESCAPE)) != 0;
      typed.append(needsEscape ? "/" : "").append(code);
    }
    return typed.toString();
  }

  public String name() {
    return name;
  }

  public NameRole role() {
    return role;
  }

  /** How an operator is called, as in {@code (substring str [start [end]])}; a variable's name. */
  public String usage() {
    return usage;
  }

  /** A built-in's description, or the comment above a program's definition; perhaps empty. */
  public String help() {
    return site == null || role == NameRole.LOCAL_VARIABLE ? help : site.list().commentAbove();
  }

  /** Where the name stands in its definition; null for a predefined one. */
  public @Nullable Span nameSpan() {
    return site == null ? null : site.span();
  }

  /** The whole defining form; null for a predefined name. */
  public @Nullable Span formSpan() {
    return site == null ? null : site.list();
  }
}
