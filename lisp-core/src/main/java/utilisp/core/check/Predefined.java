package utilisp.core.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;

/** What the checker takes from the declarations of the built-ins and the special forms. */
final class Predefined {
  /**
   * The chapters whose built-ins compute and do nothing else; the host refuses files to "Streams".
   * The confined Lisp withholds every other built-in, so also those of a chapter that is new.
   */
  private static final Set<String> HARMLESS_CHAPTERS =
      Set.of(
          "Definitions and code pieces",
          "Evaluation and control",
          "Fixnums",
          "Flonums",
          "Generic arithmetic",
          "Lists",
          "Macros",
          "Mapping and sorting",
          "Numbers as text",
          "Objects",
          "Parts of conses",
          "Predicates",
          "Streams",
          "Strings",
          "Strings as bytes and bits",
          "Symbol tables",
          "Symbols",
          "The printer",
          "The reader",
          "Vectors and references",
          "Weakness and tables");

  /** The hidden ones too, which expansions and the files of {@code lib/system} call. */
  private static final Map<String, BuiltinInfo> BUILTINS =
      IntStream.range(0, Codes.builtinCount())
          .mapToObj(BuiltinInfo::of)
          .collect(Collectors.toUnmodifiableMap(BuiltinInfo::name, Function.identity()));

  private static final Map<String, List<String>> PARAMETERS =
      BUILTINS.values().stream()
          .collect(
              Collectors.toUnmodifiableMap(
                  BuiltinInfo::name,
                  info -> List.of(info.usage().replace("[", "").replace("]", "").split(" "))));

  private Predefined() {}

  static @Nullable BuiltinInfo builtin(String name) {
    return BUILTINS.get(name);
  }

  static boolean isFunction(String name) {
    BuiltinInfo info = BUILTINS.get(name);
    return info != null && !info.macro();
  }

  static boolean isHarmless(BuiltinInfo info) {
    return HARMLESS_CHAPTERS.contains(info.chapter()) || info.name().equals("exstr");
  }

  /** The word of a function's usage for the argument at an index, such as {@code fn}. */
  static String parameter(BuiltinInfo info, int index) {
    List<String> words = PARAMETERS.getOrDefault(info.name(), List.of());
    return index < words.size() ? words.get(index) : "";
  }

  static String usage(BuiltinInfo info) {
    return Definition.usage(info.name(), info.usage());
  }

  static String usage(SpecialForm form) {
    return Definition.usage(form.lispName(), form.usage());
  }

  /** Every predefined operator and variable. */
  static List<Definition> all() {
    List<Definition> all = new ArrayList<>();
    for (SpecialForm form : SpecialForm.values()) {
      all.add(
          Definition.predefined(form.lispName(), NameRole.SPECIAL_FORM, usage(form), form.help()));
    }
    for (BuiltinInfo info : BuiltinInfo.all()) {
      NameRole role = info.macro() ? NameRole.MACRO : NameRole.FUNCTION;
      all.add(Definition.predefined(info.name(), role, usage(info), info.help()));
    }
    for (Known known : Known.values()) {
      if (known.isVariable()) {
        all.add(
            Definition.predefined(
                known.lispName(), NameRole.VARIABLE, known.lispName(), known.help()));
      }
    }
    return all;
  }
}
