package utilisp.processor;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.lang.model.util.Elements;

/** Writes the generated classes. A built-in's number is its place in the list. */
final class TableWriter {
  /** Cases in one switch: few enough for HotSpot to compile it and inline the hot ones. */
  private static final int GROUP_SIZE = 32;

  private final List<Declaration> all;
  private final Elements elements;

  TableWriter(List<Declaration> all, Elements elements) {
    this.all = all;
    this.elements = elements;
  }

  /** What every process needs to define the built-ins. */
  String table() {
    return """
    package %s;

    /** Generated from the declarations of the built-ins. */
    final class BuiltinTable {
      static final String[] NAMES = {%s};
      static final boolean[] MACROS = {%s};
      static final int FIRST_HIDDEN = %d;

      /** The built-ins' numbers, in the order of their names. */
      static final int[] BY_NAME = {%s};

      private BuiltinTable() {}
    }
    """
        .formatted(
            BuiltinProcessor.PACKAGE,
            list(d -> quote(d.name())),
            list(d -> String.valueOf(d.macro())),
            all.stream().filter(d -> !d.hidden()).count(),
            IntStream.range(0, all.size())
                .boxed()
                .sorted(Comparator.comparing(id -> all.get(id).name()))
                .map(String::valueOf)
                .collect(joining(", ")));
  }

  /** What calls them. */
  String dispatch() {
    int groups = (all.size() + GROUP_SIZE - 1) / GROUP_SIZE;
    return """
    package %s;

    import utilisp.core.vm.Args;
    import utilisp.core.vm.Vm;
    import utilisp.gc.Word;

    /** Generated from the declarations of the built-ins. */
    final class BuiltinDispatch {
      private BuiltinDispatch() {}

      static int call(Vm vm, int id, int base, int count) {
        switch (id / %d) {
    %s      default: throw new AssertionError(id);
        }
      }
    %s}
    """
        .formatted(
            BuiltinProcessor.DISPATCH_PACKAGE,
            GROUP_SIZE,
            IntStream.range(0, groups)
                .mapToObj(g -> "      case " + g + ": return call" + g + "(vm, id, base, count);\n")
                .collect(joining()),
            IntStream.range(0, groups).mapToObj(this::group).collect(joining()));
  }

  /** What only help and the compiler need. */
  String catalog() {
    return """
    package %s;

    /** Generated from the declarations of the built-ins. */
    final class BuiltinCatalog {
      static final java.util.List<BuiltinInfo> ALL = java.util.List.of(%s);

      private BuiltinCatalog() {}
    }
    """
        .formatted(BuiltinProcessor.PACKAGE, list(this::info));
  }

  private String info(Declaration d) {
    return "new BuiltinInfo(%s, %s, %s, %s, %b, %b, %b, %d, %d, new BuiltinInfo.Method(%s, %s, %b, %b))"
        .formatted(
            quote(d.name()),
            quote(d.usage()),
            quote(d.help()),
            quote(d.chapter()),
            d.macro(),
            d.pure(),
            d.readsOnly(),
            d.minArgs(),
            d.maxArgs(),
            quote(d.owner()),
            quote(d.method()),
            d.takesArgs(),
            d.returnsBoolean());
  }

  private String group(int group) {
    return """

      private static int call%d(Vm vm, int id, int base, int count) {
        int[] stack = vm.roots.stack;
        switch (id) {
    %s      default: throw new AssertionError(id);
        }
        throw vm.errors.count();
      }
    """
        .formatted(
            group,
            IntStream.range(group * GROUP_SIZE, Math.min(all.size(), (group + 1) * GROUP_SIZE))
                .mapToObj(this::switchCase)
                .collect(joining()));
  }

  private String switchCase(int id) {
    Declaration d = all.get(id);
    String misfit =
        "count < "
            + d.minArgs()
            + (d.maxArgs() == Declaration.UNLIMITED ? "" : " || count > " + d.maxArgs());
    String arguments =
        d.takesArgs()
            ? ", new Args(vm.roots, base, count)"
            : IntStream.range(0, d.maxArgs()).mapToObj(i -> argument(d, i)).collect(joining());
    String call = d.owner() + "." + d.method() + "(vm" + arguments + ")";
    return "      case %d: if (%s) { break; } return %s;\n"
        .formatted(id, misfit, d.returnsBoolean() ? "Word.bool(" + call + ")" : call);
  }

  private static String argument(Declaration d, int index) {
    String given = "stack[base + " + index + "]";
    return ", "
        + (index < d.minArgs() ? given : "count > " + index + " ? " + given + " : Word.ABSENT");
  }

  private String list(Function<Declaration, String> item) {
    return all.stream().map(item).collect(joining(",\n    ", "\n    ", ""));
  }

  private String quote(String text) {
    return elements.getConstantExpression(text);
  }
}
