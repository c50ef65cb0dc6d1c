package utilisp.core.compile;

import utilisp.core.compile.front.LambdaList;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DatumPool;
import utilisp.core.compile.ir.Refusal;
import utilisp.core.compile.run.Stub;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.Known;
import utilisp.core.vm.NativeFunction;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/**
 * A compiled function that has come out of an image. It is only a {@link Recipe} until it is first
 * used; then it is compiled, and keeps the new code piece in its quote vector.
 */
public final class StoredCode extends NativeFunction implements Stub {
  private static final int COMPILED = Unit.ORIGIN + 1;

  private final Vm vm;
  private final RootBlock piece;

  private StoredCode(Vm vm) {
    this.vm = vm;
    this.piece = vm.roots.newWeakBlock("stored code", 1);
  }

  /** Whether {@code compile} made a code piece, in this session or an earlier one. */
  public static boolean isCompiled(Vm vm, int code) {
    return !vm.codes.isPredefined(code)
        && (vm.codes.function(code) instanceof Unit
            || vm.codes.function(code) instanceof StoredCode);
  }

  /** Plain Lisp data from which the code can be made again, provided its sharing is kept. */
  public static int recipe(Vm vm, int compiledCode) {
    return vm.heap.slot(compiledCode, Unit.ORIGIN);
  }

  /** A code piece that needs its name, and {@link #setRecipe}, before it is called. */
  public static int newPiece(Vm vm) {
    StoredCode stored = new StoredCode(vm);
    int code = vm.codes.newCode(Word.NIL, stored, 2);
    stored.piece.words[0] = code;
    return code;
  }

  public static void setRecipe(Vm vm, int code, int recipe) {
    vm.heap.setSlot(code, Unit.ORIGIN, recipe);
  }

  private int piece() {
    return vm.heap.readWeak(piece.words, 0);
  }

  @Override
  public int target() {
    return vm.heap.slot(piece(), COMPILED);
  }

  @Override
  public int minArgs() {
    return arity(true);
  }

  @Override
  public int maxArgs() {
    return arity(false);
  }

  /** Does not allocate, as no caller expects that of it. A damaged recipe takes any count. */
  private int arity(boolean least) {
    if (target() != Word.NIL) {
      return least ? vm.codes.minArgs(target()) : vm.codes.maxArgs(target());
    }
    try (DatumPool pool = new DatumPool(vm.heap)) {
      LambdaList lambda = LambdaList.of(Recipe.read(vm, pool, pool.of(recipe(vm, piece()))).lambda);
      return least ? lambda.minArgs() : lambda.maxArgs();
    } catch (Refusal refusal) {
      return least ? 0 : -1;
    }
  }

  @Override
  public int apply(int base, int count) {
    if (target() == Word.NIL) {
      compile();
    }
    return vm.codes.call(target(), base, count);
  }

  private void compile() {
    try (DatumPool pool = new DatumPool(vm.heap)) {
      Datum name = pool.of(vm.codes.name(piece()));
      Datum code = Recipe.read(vm, pool, pool.of(recipe(vm, piece()))).build(name);
      vm.heap.setSlot(piece(), COMPILED, code.word());
    } catch (Refusal refusal) {
      throw vm.errors.signalAt(Known.ERR_FUNCTION, piece(), piece(), refusal.getMessage());
    }
  }

  @Override
  public void release() {
    vm.roots.release(piece);
  }
}
