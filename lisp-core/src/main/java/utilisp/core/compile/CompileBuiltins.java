package utilisp.core.compile;

import org.jspecify.annotations.Nullable;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.list.Lists;
import utilisp.core.list.Searching;
import utilisp.core.macro.Macros;
import utilisp.core.macro.Template;
import utilisp.core.symbol.Obvectors;
import utilisp.core.symbol.Symbols;
import utilisp.core.test.coverage.CoverageBuiltins;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Global;
import utilisp.core.vm.Known;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** {@code compile} and {@code revert}. */
@Chapter("Compilation")
public final class CompileBuiltins {
  private CompileBuiltins() {}

  @Builtin(
      name = "compile",
      args = "name...",
      help = "Replaces each definition by a code piece, in which variables are lexical.",
      macro = true)
  public static int compile(Vm vm, int names) {
    return callOn(vm, "compile:names", names);
  }

  @Builtin(
      name = "revert",
      args = "name...",
      help = "Puts back the definitions from before compile.",
      macro = true)
  public static int revert(Vm vm, int names) {
    return callOn(vm, "revert:names", names);
  }

  private static int callOn(Vm vm, String builtin, int names) {
    int function = vm.codes.builtin(Codes.builtinNumber(builtin));
    return new Template(vm).open().add(function).quote(names).close().build();
  }

  @Builtin(name = "compile:names", args = "list", help = "What compile expands into.")
  public static int compileNames(Vm vm, int names) {
    return eachName(vm, names, true);
  }

  @Builtin(name = "revert:names", args = "list", help = "What revert expands into.")
  public static int revertNames(Vm vm, int names) {
    return eachName(vm, names, false);
  }

  private static int eachName(Vm vm, int names, boolean compile) {
    Heap heap = vm.heap;
    try (RootScope scope = vm.openScope()) {
      Root rest = scope.hold(names);
      ListBuilder done = new ListBuilder(heap, scope);
      for (; heap.isCons(rest.get()); rest.set(Lists.next(vm, rest.get()))) {
        try (DatumPool pool = new DatumPool(heap)) {
          Datum name = pool.of(heap.car(rest.get()));
          if (compile ? compileOne(vm, pool, name) : revertOne(vm, name)) {
            done.add(name.word());
          }
        }
      }
      return done.list();
    }
  }

  private static boolean compileOne(Vm vm, DatumPool pool, Datum name) {
    Heap heap = vm.heap;
    String obstacle = obstacle(vm, name.word());
    if (obstacle != null) {
      new Warnings(vm).warnAtTopLevel(obstacle, name);
      return false;
    }
    Datum old = pool.of(heap.definition(name.word()));
    boolean macro = Macros.isMacro(vm, old.word());
    Datum code;
    try {
      Datum self = macro ? pool.of(Word.NIL) : name;
      Datum lambda = pool.of(CoverageBuiltins.toCompile(vm, (macro ? old.cdr() : old).word()));
      code = new LexicalCompiler(vm, pool, lambda, name, self).compile();
    } catch (LexicalCompiler.Failure failure) {
      String reason = String.valueOf(failure.getMessage());
      String message = new Warnings(vm).error(reason, failure.form, name);
      TopLevel.of(vm).breakAfter("cannot compile: " + message);
      return false;
    }
    remember(vm, name, old);
    int definition = macro ? heap.cons(vm.symbol(Known.MACRO), code.word()) : code.word();
    heap.setDefinition(name.word(), definition);
    return true;
  }

  /** Why a name has nothing to compile, or null. */
  private static @Nullable String obstacle(Vm vm, int name) {
    Heap heap = vm.heap;
    if (!heap.isSymbol(name)) {
      return "illegal function name";
    }
    int definition = heap.definition(name);
    if (Word.isMarker(definition)) {
      return "undefined function";
    }
    int function = Macros.isMacro(vm, definition) ? heap.cdr(definition) : definition;
    if (!heap.isCons(function)) {
      return "definition is an atom";
    }
    return heap.car(function) == vm.symbol(Known.LAMBDA) ? null : "illegal definition";
  }

  private static void remember(Vm vm, Datum name, Datum definition) {
    Heap heap = vm.heap;
    int pair = Searching.assq(vm, name.word(), vm.global(Global.UNCOMPILED_DEFINITIONS));
    if (pair != Word.NIL) {
      heap.setCdr(pair, definition.word());
    } else {
      pair = heap.cons(name.word(), definition.word());
      int all = heap.cons(pair, vm.global(Global.UNCOMPILED_DEFINITIONS));
      vm.setGlobal(Global.UNCOMPILED_DEFINITIONS, all);
    }
  }

  private static boolean revertOne(Vm vm, Datum name) {
    int pair = Searching.assq(vm, name.word(), vm.global(Global.UNCOMPILED_DEFINITIONS));
    if (pair == Word.NIL) {
      new Warnings(vm).warnAtTopLevel("can't revert", name);
      return false;
    }
    vm.heap.setDefinition(name.word(), vm.heap.cdr(pair));
    return true;
  }

  @Builtin(
      name = "reset-compilation-flags",
      help = "Removes special, redefine, fix-value and constant from all interned symbols.")
  public static int resetCompilationFlags(Vm vm) {
    try (RootScope scope = vm.openScope()) {
      Root fixValue = scope.hold(vm.symbols.intern("fix-value"));
      int symbols = Obvectors.oblist(vm, Word.ABSENT);
      int[] flags = {
        vm.symbol(Known.SPECIAL),
        vm.symbol(Known.REDEFINE),
        fixValue.get(),
        vm.symbol(Known.CONSTANT)
      };
      for (; symbols != Word.NIL; symbols = vm.heap.cdr(symbols)) {
        for (int flag : flags) {
          Symbols.remprop(vm, vm.heap.car(symbols), flag);
        }
      }
      return Word.NIL;
    }
  }
}
