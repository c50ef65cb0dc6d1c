package utilisp.core.image;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import utilisp.core.list.Lists;
import utilisp.core.stream.OpenMode;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Global;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.DueCall;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.WeakFormat;
import utilisp.gc.Word;

/** Ties the restored objects, once they are whole, to the system around them. */
final class RootRestorer implements AutoCloseable {
  private final Vm vm;
  private final Heap heap;
  private final RestoredObjects objects;
  private final RootScope scope;

  /** The standard obvector as this release starts it. */
  private final Root startingTable;

  private final Set<String> namesInImage = new HashSet<>();
  private final List<Integer> obvectors = new ArrayList<>();
  private final List<Integer> openStreams = new ArrayList<>();

  RootRestorer(Vm vm, RestoredObjects objects) {
    this.vm = vm;
    this.heap = vm.heap;
    this.objects = objects;
    this.scope = heap.openScope();
    this.startingTable = scope.hold(vm.symbols.standard());
  }

  void restore(RecordReader in) throws ImageException {
    switch (in.type()) {
      case PREDEFINED_NAME -> namesInImage.add(in.text());
      case GLOBAL -> restoreGlobal(in);
      case FINALIZER -> heap.weakness.addFinalizer(objects.nextValue(in), objects.nextValue(in));
      case DUE_CALL -> restoreDueCall(in);
      case OBVECTOR -> obvectors.add(in.objectNumber());
      case DESCRIPTOR_STREAM -> openStreams.add(in.objectNumber());
      default -> {} // The system has no hold on it.
    }
  }

  void finish() throws ImageException {
    int table = vm.symbols.standard();
    boolean restored = table != Word.NIL && table != startingTable.get();
    int count = restored ? new ObvectorRehash(vm).count(table) : ObvectorRehash.MALFORMED;
    if (count == ObvectorRehash.MALFORMED) {
      throw ImageException.damaged("it has no sound standard obvector");
    }
    vm.setGlobal(Global.SYMBOL_COUNT, Word.fixnum(count));
    ObvectorRehash rehash = new ObvectorRehash(vm);
    for (int number : obvectors) {
      rehash.refile(objects.get(number));
    }
    enterNewSymbols();
    vm.setValue(Known.OPENFILES, Word.NIL);
    for (int number : openStreams) {
      int stream = objects.get(number);
      boolean input = heap.slot(stream, Format.STREAM_NAME) == Word.fixnum(0);
      Streams.of(vm).open(stream, input ? OpenMode.INOPEN : OpenMode.OUTOPEN);
    }
    if (heap.weakness.hasDueCalls()) {
      heap.collect(); // The end of a pause is what has them made.
    }
  }

  private void restoreGlobal(RecordReader in) throws ImageException {
    int value = objects.nextValue(in);
    for (Global cell : Global.values()) {
      if (cell.name().equals(in.text())) {
        if (!fits(cell, value)) {
          throw in.fault("has an impossible value for " + cell);
        }
        vm.setGlobal(cell, value);
      }
    }
  }

  private boolean fits(Global cell, int value) {
    return switch (cell.type) {
      case SYMBOL -> heap.isSymbol(value);
      case OBVECTOR -> value == Word.NIL || heap.isVector(value);
      case FIXNUM -> value == Word.NIL || Word.isFixnum(value);
      case STRING -> value == Word.NIL || heap.isString(value);
      case LIST -> Lists.isProper(heap, value);
    };
  }

  private void restoreDueCall(RecordReader in) throws ImageException {
    int function = objects.nextValue(in);
    int key = objects.nextValue(in);
    int item = in.item();
    int value = item == Item.NONE ? WeakFormat.NO_VALUE : objects.value(in, item);
    heap.weakness.addDueCall(new DueCall(function, key, value));
  }

  /** Enters what this release predefines and the image's did not. What was removed stays out. */
  private void enterNewSymbols() {
    Root rest = scope.hold(Word.NIL);
    for (int i = 0; i < heap.vectorLength(startingTable.get()); i++) {
      rest.set(heap.element(startingTable.get(), i));
      for (; rest.get() != Word.NIL; rest.set(heap.cdr(rest.get()))) {
        int symbol = heap.car(rest.get());
        if (!namesInImage.contains(Boxes.text(heap, heap.name(symbol)))) {
          vm.symbols.intern(symbol, vm.symbols.standard());
        }
      }
    }
  }

  @Override
  public void close() {
    scope.close();
  }
}
