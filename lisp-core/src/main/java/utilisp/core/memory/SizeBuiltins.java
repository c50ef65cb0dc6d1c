package utilisp.core.memory;

import java.util.Arrays;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Region;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** The original's functions for the sizes of the heap, its regions and the stack. */
@Chapter("Memory")
public final class SizeBuiltins {
  private static final long KB = 1024;
  private static final String SYMBOLS = "symbols";
  private static final String OTHERS = "others";

  /** The original had a stack each for arguments, bindings, calls and catches; here one serves. */
  private static final int ORIGINAL_STACKS = 4;

  private SizeBuiltins() {}

  @Builtin(name = "heapsize", help = "The heap's size in bytes.")
  public static int heapSize(Vm vm) {
    return Boxes.newInteger(vm.heap, vm.heap.sizeBytes());
  }

  @Builtin(name = "heapsizeK", help = "The heap's size in units of 1024 bytes.")
  public static int heapSizeKb(Vm vm) {
    return Boxes.newInteger(vm.heap, vm.heap.sizeBytes() / KB);
  }

  @Builtin(name = "heapfree", help = "The bytes of the heap that no object takes.")
  public static int heapFree(Vm vm) {
    return Boxes.newInteger(vm.heap, freeBytes(vm));
  }

  @Builtin(name = "heapfreeK", help = "The heap's free part in units of 1024 bytes.")
  public static int heapFreeKb(Vm vm) {
    return Boxes.newInteger(vm.heap, freeBytes(vm) / KB);
  }

  @Builtin(
      name = "extendheap",
      args = "bytes",
      help = "Grows the heap to this size: t, or nil if it cannot or is larger already.")
  public static boolean extend(Vm vm, int bytes) {
    return vm.heap.growTo(vm.check.fixnum(bytes));
  }

  @Builtin(name = "extendheapK", args = "k", help = "extendheap in units of 1024 bytes.")
  public static boolean extendKb(Vm vm, int kb) {
    return vm.heap.growTo(vm.check.fixnum(kb) * KB);
  }

  @Builtin(name = "symsize", help = "The bytes of the symbol region; 0 on a heap without one.")
  public static int symbolsSize(Vm vm) {
    return Boxes.newInteger(vm.heap, regionBytes(vm, SYMBOLS, false));
  }

  @Builtin(name = "symfree", help = "The free bytes of the symbol region.")
  public static int symbolsFree(Vm vm) {
    return Boxes.newInteger(vm.heap, regionBytes(vm, SYMBOLS, true));
  }

  @Builtin(name = "othersize", help = "The bytes of the others region; 0 on a heap without one.")
  public static int othersSize(Vm vm) {
    return Boxes.newInteger(vm.heap, regionBytes(vm, OTHERS, false));
  }

  @Builtin(name = "otherfree", help = "The free bytes of the others region.")
  public static int othersFree(Vm vm) {
    return Boxes.newInteger(vm.heap, regionBytes(vm, OTHERS, true));
  }

  @Builtin(
      name = "fixsize",
      aliases = {"fixfree", "stack-bottom", "stack-base"},
      help = "0: there is no fixed region, and the stack starts at 0.")
  public static int none(Vm vm) {
    return Word.fixnum(0);
  }

  @Builtin(name = "stacksize", help = "The most bytes that the stack can hold.")
  public static int stackSize(Vm vm) {
    return Boxes.newInteger(vm.heap, (long) vm.roots.capacity * Word.BYTES);
  }

  @Builtin(
      name = "stack-used",
      aliases = "stack-top",
      help = "The bytes of the stack that are in use.")
  public static int stackUsed(Vm vm) {
    return Boxes.newInteger(vm.heap, (long) vm.roots.top * Word.BYTES);
  }

  @Builtin(
      name = "stackWM",
      help = "Four times the pair (most-used . size), in bytes: one stack serves for four.")
  public static int stackMarks(Vm vm) {
    // Cells are not cleared when they are popped, so the last one written shows the deepest use.
    int most = vm.roots.stack.length;
    while (most > vm.roots.top && vm.roots.stack[most - 1] == Word.NIL) {
      most--;
    }
    try (RootScope scope = vm.openScope()) {
      ListBuilder marks = new ListBuilder(vm.heap, scope);
      for (int i = 0; i < ORIGINAL_STACKS; i++) {
        vm.heap.push(stackSize(vm));
        int used = Boxes.newInteger(vm.heap, (long) most * Word.BYTES);
        marks.add(vm.heap.cons(used, vm.heap.pop()));
      }
      return marks.list();
    }
  }

  @Builtin(name = "init-stackWM", help = "Forgets how deep the stack has been.")
  public static int resetStackMarks(Vm vm) {
    Arrays.fill(vm.roots.stack, vm.roots.top, vm.roots.stack.length, Word.NIL);
    return Word.NIL;
  }

  @Builtin(
      name = "address",
      args = "x",
      help =
          "A fixnum itself; the word address of any other object, which a collection may change.")
  public static int address(Vm vm, int x) {
    return Word.isFixnum(x) ? x : Word.fixnum(Word.address(x));
  }

  private static long freeBytes(Vm vm) {
    return vm.heap.sizeBytes() - vm.heap.usedBytes();
  }

  private static long regionBytes(Vm vm, String name, boolean onlyFree) {
    for (Region region : vm.heap.regions()) {
      if (region.name().equals(name)) {
        int words = region.end() - region.start() - (onlyFree ? region.usedWords() : 0);
        return (long) words * Word.BYTES;
      }
    }
    return 0;
  }
}
