package utilisp.core.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import utilisp.core.compile.StoredCode;
import utilisp.core.eval.SpecialForm;
import utilisp.core.stream.Medium;
import utilisp.core.stream.Streams;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Global;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.DueCall;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Writes the roots of a session, and then breadth first all that they reach. It never allocates in
 * the heap, so nothing moves, it works when the heap is full, and each pass writes the same bytes.
 */
final class Saver {
  private final Vm vm;
  private final Heap heap;
  private final List<DueCall> finalizers = new ArrayList<>();
  private final List<DueCall> dueCalls = new ArrayList<>();
  private final TopLevelState state;
  private final Numbering numbering = new Numbering();

  Saver(Vm vm) throws ImageException {
    this.vm = vm;
    this.heap = vm.heap;
    heap.weakness.forEachFinalizer(finalizers::add);
    heap.weakness.forEachDueCall(dueCalls::add);
    if (new ObvectorRehash(vm).count(vm.symbols.standard()) == ObvectorRehash.MALFORMED) {
      throw new ImageException("the standard obvector holds something other than symbols");
    }
    state = new TopLevelState(vm);
    // Markers have no address. Coming first, each has its ordinal for a number.
    for (SpecialForm form : SpecialForm.values()) {
      numbering.append(form.marker());
    }
  }

  /** Writes all the records, and returns their length. */
  long writeTo(OutputStream stream) {
    Pass pass = new Pass(new RecordWriter(stream));
    pass.writeRoots();
    for (int number = 0; number < numbering.count(); number++) {
      vm.safePoints.checkInterrupt();
      pass.writeObject(numbering.word(number));
    }
    return pass.out.finish();
  }

  private final class Pass {
    private final RecordWriter out;
    private final ObvectorRehash rehash = new ObvectorRehash(vm);

    Pass(RecordWriter out) {
      this.out = out;
    }

    void writeRoots() {
      named(RecordType.PREDEFINED_NAME, "nil", Word.NIL);
      named(RecordType.PREDEFINED_NAME, "t", Word.T);
      for (Known name : Known.values()) {
        named(RecordType.PREDEFINED_NAME, name.lispName(), vm.symbol(name));
      }
      for (SpecialForm form : SpecialForm.values()) {
        named(RecordType.PREDEFINED_NAME, form.lispName(), form.marker());
      }
      List<BuiltinInfo> builtins = BuiltinInfo.all();
      for (int id = 0; id < builtins.size(); id++) {
        named(RecordType.PREDEFINED_NAME, builtins.get(id).name(), vm.codes.builtin(id));
      }
      for (Global cell : Global.values()) {
        named(RecordType.GLOBAL, cell.name(), vm.global(cell));
      }
      for (DueCall call : finalizers) {
        fixed(RecordType.FINALIZER, call.key(), call.function());
      }
      for (DueCall call : dueCalls) {
        fixed(RecordType.DUE_CALL, call.function(), call.key(), call.value());
      }
    }

    void writeObject(int x) {
      if (Word.isMarker(x)) {
        out.begin(RecordType.SPECIAL_FORM, SpecialForm.of(x).lispName().getBytes(UTF_8));
        return;
      }
      switch (heap.kindOf(x)) {
        case CONS -> fixed(RecordType.CONS, heap.car(x), heap.cdr(x));
        case SYMBOL -> writeSymbol(x);
        case STRING -> out.begin(RecordType.STRING, Boxes.bytes(heap, x));
        case BIGNUM -> out.begin(RecordType.BIGNUM, Boxes.integerValue(heap, x).toByteArray());
        case FLONUM ->
            out.begin(
                RecordType.FLONUM,
                ByteBuffer.allocate(Double.BYTES).putDouble(Boxes.flonumValue(heap, x)).array());
        case VECTOR -> writeVector(x);
        case REFERENCE ->
            fixed(RecordType.REFERENCE, heap.referredVector(x), Word.fixnum(heap.referredIndex(x)));
        case OBJECT -> writeProperties(x);
        case TABLE -> writeTable(x);
        case WEAK_CONS ->
            fixed(RecordType.WEAK_CONS, heap.weakness.weakCar(x), heap.weakness.weakCdr(x));
        case EPHEMERON -> writeEphemeron(x);
        case STREAM -> writeStream(x);
        case CODE -> writeCode(x);
        case FIXNUM, LAYOUT, PROPERTY_MAP, ARRAY ->
            throw new IllegalStateException("no record is made for a " + heap.kindOf(x).label());
      }
    }

    private void writeSymbol(int symbol) {
      byte[] standardName = state.standardName(symbol);
      if (standardName == null) {
        out.begin(RecordType.SYMBOL);
      } else {
        out.begin(RecordType.STANDARD_SYMBOL, standardName);
      }
      values(heap.name(symbol), state.value(symbol), state.definition(symbol), heap.plist(symbol));
    }

    private void writeVector(int vector) {
      boolean obvector =
          vector == vm.symbols.standard()
              || vector == vm.global(Global.LIBRARY_OBVECTOR)
              || vector == state.value(vm.symbol(Known.OBVECTOR))
              || rehash.looksLikeObvector(vector);
      int length = heap.vectorLength(vector);
      out.begin(obvector ? RecordType.OBVECTOR : RecordType.VECTOR, length);
      for (int i = 0; i < length; i++) {
        value(heap.element(vector, i));
      }
    }

    private void writeProperties(int object) {
      int[] count = {1};
      vm.objects().forEachProperty(object, (key, value) -> count[0] += 2);
      out.begin(RecordType.OBJECT, count[0]);
      value(vm.objects().prototype(object));
      vm.objects().forEachProperty(object, this::values);
    }

    private void writeTable(int table) {
      RecordType type =
          switch (vm.tables().kind(table)) {
            case EQUAL -> RecordType.EQUAL_TABLE;
            case EQ -> RecordType.EQ_TABLE;
            case WEAK -> RecordType.WEAK_TABLE;
          };
      // The table's own count may include entries that have just died.
      int[] count = {0};
      vm.tables().forEachEntry(table, (key, value) -> count[0] += 2);
      out.begin(type, count[0]);
      vm.tables().forEachEntry(table, this::values);
    }

    private void writeEphemeron(int x) {
      if (heap.weakness.isBroken(x)) {
        fixed(RecordType.BROKEN_EPHEMERON);
      } else {
        fixed(
            RecordType.EPHEMERON,
            heap.weakness.key(x),
            heap.weakness.value(x),
            heap.weakness.function(x));
      }
    }

    private void writeStream(int stream) {
      int name = heap.slot(stream, Format.STREAM_NAME);
      boolean reopens = Word.isFixnum(name) && Streams.of(vm).isOpen(stream);
      switch (Medium.of(heap, stream)) {
        case FILE -> fixed(reopens ? RecordType.DESCRIPTOR_STREAM : RecordType.FILE_STREAM, name);
        case STRING -> fixed(RecordType.STRING_STREAM, name);
        case TERMINAL_INPUT -> fixed(RecordType.TERMINAL_INPUT);
        case TERMINAL_OUTPUT -> fixed(RecordType.TERMINAL_OUTPUT);
      }
    }

    private void writeCode(int code) {
      int name = vm.codes.name(code);
      if (vm.codes.isPredefined(code)) {
        named(RecordType.PREDEFINED_CODE, vm.codes.info(code).name(), name);
      } else if (StoredCode.isCompiled(vm, code)) {
        fixed(RecordType.COMPILED_CODE, name, StoredCode.recipe(vm, code));
      } else {
        fixed(RecordType.FOREIGN_CODE, name);
      }
    }

    private void named(RecordType type, String name, int word) {
      out.begin(type, name.getBytes(UTF_8));
      value(word);
    }

    private void fixed(RecordType type, int... words) {
      assert words.length == type.values : type;
      out.begin(type);
      values(words);
    }

    private void values(int... words) {
      for (int word : words) {
        value(word);
      }
    }

    private void value(int word) {
      out.number(itemOf(word));
    }
  }

  private int itemOf(int word) {
    if (Word.isFixnum(word)) {
      return Item.ofFixnum(Word.fixnumValue(word));
    }
    if (!Word.isMarker(word)) {
      return Item.ofObject(numbering.numberOf(word));
    }
    return switch (word) {
      case Word.UNBOUND -> Item.NONE;
      case TopLevelState.DEFAULT -> Item.DEFAULT;
      default -> Item.ofObject(SpecialForm.of(word).ordinal());
    };
  }
}
