package utilisp.core.image;

import java.util.HashMap;
import java.util.Map;
import utilisp.core.compile.StoredCode;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/**
 * Lays an image over a Lisp that has just started, in a few passes over the records. Whatever Java
 * code relies on is checked, since a right checksum does not prove that {@link Saver} wrote them.
 */
final class Restorer {
  private static final int LAST_DESCRIPTOR = 2;

  /** Room for a header, and for the collector to work in. */
  private static final int BYTES_PER_RECORD = 8;

  private static final int BYTES_PER_VALUE = 6;

  private final Vm vm;
  private final Heap heap;
  private final byte[] records;
  private final RestoredObjects objects;

  /** By number, each object that has a prototype, and that prototype. */
  private final Map<Integer, Integer> prototypes = new HashMap<>();

  Restorer(Vm vm, byte[] records, RestoredObjects objects) {
    this.vm = vm;
    this.heap = vm.heap;
    this.records = records;
    this.objects = objects;
  }

  void run() throws ImageException {
    makeRoom();
    makeEmptyObjects();
    makeReferences();
    try (RootRestorer roots = new RootRestorer(vm, objects)) {
      for (RecordReader in = new RecordReader(records); in.next(); ) {
        fill(in);
      }
      refuseCircularPrototypes();
      for (RecordReader in = new RecordReader(records); in.next(); ) {
        fillTable(in);
        roots.restore(in);
      }
      roots.finish();
    }
  }

  /** Spares the collections that would find nothing dead. It also checks the syntax. */
  private void makeRoom() throws ImageException {
    long bytes = heap.usedBytes();
    for (RecordReader in = new RecordReader(records); in.next(); ) {
      bytes += BYTES_PER_RECORD + in.byteCount() + (long) BYTES_PER_VALUE * in.valuesLeft();
    }
    heap.growTo(bytes);
  }

  private void makeEmptyObjects() throws ImageException {
    EmptyObjects empty = new EmptyObjects(vm);
    for (RecordReader in = new RecordReader(records); in.next(); ) {
      if (in.type().isObject()) {
        objects.add(empty.make(in));
      }
    }
  }

  private void makeReferences() throws ImageException {
    for (RecordReader in = new RecordReader(records); in.next(); ) {
      if (in.type() == RecordType.REFERENCE) {
        int vector = objects.next(in, Kind.VECTOR);
        int index = Word.fixnumValue(objects.next(in, Kind.FIXNUM));
        if (index < 0 || index >= heap.vectorLength(vector)) {
          throw in.fault("points outside its vector");
        }
        objects.set(in.objectNumber(), heap.reference(vector, index));
      }
    }
  }

  private void fill(RecordReader in) throws ImageException {
    if (!in.type().isObject()) {
      return;
    }
    int x = objects.self(in);
    switch (in.type()) {
      case CONS -> {
        heap.setCar(x, objects.nextValue(in));
        heap.setCdr(x, objects.nextValue(in));
      }
      case SYMBOL, STANDARD_SYMBOL -> fillSymbol(in, x);
      case VECTOR, OBVECTOR -> {
        for (int i = 0; in.valuesLeft() > 0; i++) {
          heap.setElement(x, i, objects.nextValue(in));
        }
      }
      case OBJECT -> fillObject(in);
      case WEAK_CONS -> {
        heap.weakness.setWeakCar(x, objects.nextValue(in));
        heap.weakness.setWeakCdr(x, objects.nextValue(in));
      }
      case EPHEMERON ->
          heap.weakness.fill(
              x, objects.nextValue(in), objects.nextValue(in), objects.nextValue(in));
      case FILE_STREAM, STRING_STREAM, DESCRIPTOR_STREAM -> fillStream(in, x);
      case PREDEFINED_CODE, FOREIGN_CODE ->
          heap.setSlot(x, Format.CODE_NAME, objects.next(in, Kind.SYMBOL));
      case COMPILED_CODE -> {
        heap.setSlot(x, Format.CODE_NAME, objects.next(in, Kind.SYMBOL));
        StoredCode.setRecipe(vm, x, objects.nextValue(in));
      }
      default -> {} // It is whole already, or it is a table.
    }
  }

  private void fillSymbol(RecordReader in, int symbol) throws ImageException {
    heap.setName(symbol, objects.next(in, Kind.STRING));
    int value = in.item();
    if (value != Item.DEFAULT && symbol != Word.NIL && symbol != Word.T) {
      heap.setValue(symbol, value == Item.NONE ? Word.UNBOUND : objects.value(in, value));
    }
    int definition = in.item();
    if (definition != Item.DEFAULT) {
      heap.setDefinition(
          symbol, definition == Item.NONE ? Word.UNBOUND : objects.word(in, definition));
    }
    heap.setPlist(symbol, objects.nextValue(in));
  }

  private void fillObject(RecordReader in) throws ImageException {
    int item = in.item();
    int prototype = objects.value(in, item);
    if (prototype != Word.NIL) {
      if (!heap.is(Kind.OBJECT, prototype)) {
        throw in.fault("has a prototype that is no object");
      }
      prototypes.put(in.objectNumber(), Item.objectNumber(item));
      vm.objects().setPrototype(objects.self(in), prototype);
    }
    while (in.valuesLeft() > 0) {
      vm.objects().set(objects.self(in), objects.next(in, Kind.SYMBOL), objects.nextValue(in));
    }
  }

  private void fillStream(RecordReader in, int stream) throws ImageException {
    int name = objects.nextValue(in);
    boolean descriptor =
        Word.isFixnum(name)
            && Word.fixnumValue(name) >= 0
            && Word.fixnumValue(name) <= LAST_DESCRIPTOR;
    boolean fits =
        descriptor
            ? in.type() != RecordType.STRING_STREAM
            : in.type() != RecordType.DESCRIPTOR_STREAM && heap.isString(name);
    if (!fits) {
      throw in.fault("has an impossible name");
    }
    heap.setSlot(stream, Format.STREAM_NAME, name);
  }

  /** Each object is passed once: a walk stops where any walk has been. */
  private void refuseCircularPrototypes() throws ImageException {
    Map<Integer, Integer> firstReachedFrom = new HashMap<>();
    for (Integer start : prototypes.keySet()) {
      Integer object = start;
      while (object != null && firstReachedFrom.putIfAbsent(object, start) == null) {
        object = prototypes.get(object);
      }
      if (object != null && start.equals(firstReachedFrom.get(object))) {
        throw ImageException.damaged("an object is its own prototype");
      }
    }
  }

  /** Tables come last, because a key is hashed by what it holds. */
  private void fillTable(RecordReader in) throws ImageException {
    if (in.type() == RecordType.EQUAL_TABLE
        || in.type() == RecordType.EQ_TABLE
        || in.type() == RecordType.WEAK_TABLE) {
      while (in.valuesLeft() > 0) {
        vm.tables().restore(objects.self(in), objects.nextValue(in), objects.nextValue(in));
      }
    }
  }
}
