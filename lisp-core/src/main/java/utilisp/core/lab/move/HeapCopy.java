package utilisp.core.lab.move;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import utilisp.core.compile.StoredCode;
import utilisp.core.lab.AddressNumbers;
import utilisp.core.lab.BriefText;
import utilisp.core.vm.Vm;
import utilisp.gc.DueCall;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.RootBlock;
import utilisp.gc.Roots;
import utilisp.gc.Succession;
import utilisp.gc.Weakness;
import utilisp.gc.Word;
import utilisp.gc.object.ObjectStore;
import utilisp.gc.table.Tables;

/**
 * Copies all that a Lisp holds into a heap of any format. The old heap is only read, so it is still
 * whole if the new one fills up.
 *
 * <p>Each object keeps its handle into a side table, which is why streams stay open. Tables and
 * hidden classes are built anew. Compiled code has its heap for a constant, so it becomes a recipe
 * again, as in an image.
 */
final class HeapCopy {
  private static final int BLOCK_WORDS = Roots.MAX_BLOCK_WORDS;

  private final Vm vm;
  private final Heap from;
  private final Tables fromTables;
  private final ObjectStore fromObjects;
  private final List<DueCall> finalizers = new ArrayList<>();
  private final List<DueCall> dueCalls = new ArrayList<>();

  /** The recipe of each compiled code piece. */
  private final Map<Integer, Integer> recipes = new HashMap<>();

  private final AddressNumbers originals;

  /** Their copies by number: roots, since the new heap may collect as it grows. */
  private final List<RootBlock> copies = new ArrayList<>();

  /** Finds what is to be copied. A full collection must have ended just now. */
  HeapCopy(Vm vm) {
    this.vm = vm;
    from = vm.heap;
    fromTables = vm.tables();
    fromObjects = vm.objects();
    originals = new AddressNumbers(from.memory().length);
    from.weakness.forEachFinalizer(finalizers::add);
    from.weakness.forEachDueCall(dueCalls::add);
    IntConsumer reach = this::reach;
    reach(Word.NIL);
    reach(Word.T);
    Succession.forEachCarriedRoot(from, reach);
    for (List<DueCall> calls : List.of(finalizers, dueCalls)) {
      for (DueCall call : calls) {
        give(reach, call.function(), call.key(), call.value());
      }
    }
    for (int number = 0; number < originals.count(); number++) {
      forEachPart(originals.object(number), reach);
    }
  }

  private void reach(int word) {
    if (Word.isPointer(word)
        && originals.numberOf(word) == AddressNumbers.NONE
        && !isStorage(word)) {
      originals.add(word);
    }
  }

  private boolean isStorage(int object) {
    return BriefText.isStorage(from.kindOf(object));
  }

  /** Gives the values that a program can get from an object, the weakly held ones too. */
  private void forEachPart(int x, IntConsumer action) {
    Weakness weak = from.weakness;
    switch (from.kindOf(x)) {
      case REFERENCE -> action.accept(from.referredVector(x));
      case TABLE -> fromTables.forEachEntry(x, (key, value) -> give(action, key, value));
      case OBJECT -> {
        action.accept(fromObjects.prototype(x));
        fromObjects.forEachProperty(x, (key, value) -> give(action, key, value));
      }
      case WEAK_CONS -> give(action, weak.weakCar(x), weak.weakCdr(x));
      case EPHEMERON -> give(action, weak.key(x), weak.value(x), weak.function(x));
      default -> {
        if (from.is(Kind.CODE, x) && StoredCode.isCompiled(vm, x)) {
          recipes.put(x, StoredCode.recipe(vm, x));
          give(action, vm.codes.name(x), StoredCode.recipe(vm, x));
        } else {
          from.forEachSlot(x, cell -> action.accept(from.memory()[cell]));
        }
      }
    }
  }

  private static void give(IntConsumer action, int... words) {
    for (int word : words) {
      action.accept(word);
    }
  }

  /** Fills the empty heap that the Lisp has been given meanwhile. */
  void fill() {
    Heap to = vm.heap;
    for (int number = 0; number < originals.count(); number++) {
      if (number % BLOCK_WORDS == 0) {
        copies.add(to.roots.newBlock("copied objects", BLOCK_WORDS));
      }
      setCopy(number, emptyCopy(to, originals.object(number)));
    }
    for (int number = 0; number < originals.count(); number++) {
      int x = originals.object(number);
      if (from.kindOf(x) == Kind.REFERENCE) {
        setCopy(number, to.reference(copyOf(from.referredVector(x)), from.referredIndex(x)));
      }
    }
    for (int number = 0; number < originals.count(); number++) {
      copySlots(to, originals.object(number));
    }
    // These hash what their keys hold, so they come when all else is whole.
    for (int number = 0; number < originals.count(); number++) {
      copyEntries(originals.object(number));
    }
    copyFinalizers(to.weakness);
  }

  /** A copy with the raw words of the original, and {@code nil} in its slots. */
  private int emptyCopy(Heap to, int x) {
    Kind kind = from.kindOf(x);
    return switch (kind) {
      case CONS -> to.cons(Word.NIL, Word.NIL);
      case SYMBOL -> x == Word.NIL || x == Word.T ? x : to.newSymbol(Word.NIL);
      case VECTOR -> to.newVector(from.vectorLength(x));
      case REFERENCE -> Word.NIL; // Made once its vector is.
      case OBJECT -> vm.objects().newObject(Word.NIL);
      case TABLE -> vm.tables().newTable(fromTables.kind(x));
      case WEAK_CONS -> to.weakness.newWeakCons(Word.NIL, Word.NIL);
      case EPHEMERON ->
          from.weakness.isBroken(x)
              ? to.weakness.newBrokenEphemeron()
              : to.weakness.newEphemeron(Word.NIL, Word.NIL, Word.NIL);
      case STRING, BIGNUM, FLONUM -> rawCopy(to, x, 0, from.payloadWords(x));
      case STREAM -> rawCopy(to, x, Format.STREAM_HANDLE, Format.STREAM_FIELDS);
      case CODE ->
          recipes.containsKey(x)
              ? StoredCode.newPiece(vm)
              : rawCopy(to, x, Format.CODE_ENTRY, Format.CODE_FIRST_QUOTE);
      case FIXNUM, LAYOUT, PROPERTY_MAP, ARRAY ->
          throw new IllegalStateException("a " + kind.label() + " is never copied");
    };
  }

  private int rawCopy(Heap to, int x, int firstRaw, int endOfRaw) {
    int copy = to.allocate(from.kindOf(x), from.payloadWords(x));
    for (int offset = firstRaw; offset < endOfRaw; offset++) {
      to.setRaw(copy, offset, from.raw(x, offset));
    }
    return copy;
  }

  /** Does not allocate. */
  private void copySlots(Heap to, int x) {
    int copy = copyOf(x);
    Weakness weak = from.weakness;
    switch (from.kindOf(x)) {
      case CONS -> {
        to.setCar(copy, copyOf(from.car(x)));
        to.setCdr(copy, copyOf(from.cdr(x)));
      }
      case SYMBOL -> {
        to.setName(copy, copyOf(from.name(x)));
        to.setValue(copy, copyOf(from.value(x)));
        to.setDefinition(copy, copyOf(from.definition(x)));
        to.setPlist(copy, copyOf(from.plist(x)));
      }
      case VECTOR -> {
        for (int i = 0; i < from.vectorLength(x); i++) {
          to.setElement(copy, i, copyOf(from.element(x, i)));
        }
      }
      case OBJECT -> vm.objects().setPrototype(copy, copyOf(fromObjects.prototype(x)));
      case WEAK_CONS -> {
        to.weakness.setWeakCar(copy, copyOf(weak.weakCar(x)));
        to.weakness.setWeakCdr(copy, copyOf(weak.weakCdr(x)));
      }
      case EPHEMERON ->
          to.weakness.fill(
              copy, copyOf(weak.key(x)), copyOf(weak.value(x)), copyOf(weak.function(x)));
      case STREAM -> copySlot(to, x, Format.STREAM_NAME);
      case CODE -> copyQuotes(to, x);
      default -> {} // It has no slots, or only entries.
    }
  }

  private void copyQuotes(Heap to, int code) {
    copySlot(to, code, Format.CODE_NAME);
    Integer recipe = recipes.get(code);
    if (recipe != null) {
      StoredCode.setRecipe(vm, copyOf(code), copyOf(recipe));
      return;
    }
    for (int offset = Format.CODE_FIRST_QUOTE; offset < from.payloadWords(code); offset++) {
      copySlot(to, code, offset);
    }
  }

  private void copySlot(Heap to, int x, int offset) {
    to.setSlot(copyOf(x), offset, copyOf(from.slot(x, offset)));
  }

  private void copyEntries(int x) {
    if (from.is(Kind.TABLE, x)) {
      fromTables.forEachEntry(
          x, (key, value) -> vm.tables().restore(copyOf(x), copyOf(key), copyOf(value)));
    } else if (from.is(Kind.OBJECT, x)) {
      fromObjects.forEachProperty(
          x, (key, value) -> vm.objects().set(copyOf(x), copyOf(key), copyOf(value)));
    }
  }

  /** Both lists grow at their heads, so the order is kept by going backwards. */
  private void copyFinalizers(Weakness to) {
    for (int i = finalizers.size() - 1; i >= 0; i--) {
      to.addFinalizer(copyOf(finalizers.get(i).key()), copyOf(finalizers.get(i).function()));
    }
    for (int i = dueCalls.size() - 1; i >= 0; i--) {
      DueCall call = dueCalls.get(i);
      to.addDueCall(new DueCall(copyOf(call.function()), copyOf(call.key()), copyOf(call.value())));
    }
  }

  /** Points the roots at the copies, which ends the old heap. */
  void commit(Succession succession) {
    fromTables.release();
    // The Java side of old compiled code is released as if its code piece had died.
    succession.commit(
        vm.heap, this::copyOf, word -> recipes.containsKey(word) ? Word.CLEARED : copyOf(word));
    copies.forEach(vm.roots::release);
  }

  /** Gives the Lisp its old heap back. */
  void abandon(Succession succession) {
    succession.abandon();
    vm.setHeap(from, fromTables, fromObjects);
  }

  /** What stands for an old word now; {@link Word#CLEARED} for an object that is left behind. */
  private int copyOf(int word) {
    if (!Word.isPointer(word)) {
      return word;
    }
    int number = originals.numberOf(word);
    return number == AddressNumbers.NONE
        ? Word.CLEARED
        : copies.get(number / BLOCK_WORDS).words[number % BLOCK_WORDS];
  }

  private void setCopy(int number, int copy) {
    copies.get(number / BLOCK_WORDS).words[number % BLOCK_WORDS] = copy;
  }
}
