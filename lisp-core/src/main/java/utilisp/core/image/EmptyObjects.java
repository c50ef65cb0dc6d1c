package utilisp.core.image;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import utilisp.core.compile.StoredCode;
import utilisp.core.eval.SpecialForm;
import utilisp.core.stream.Medium;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;
import utilisp.gc.table.TableKind;

/**
 * Makes the object for a record, without its values, or finds the one that a new Lisp has already.
 * The Lisp must still be as it started.
 */
final class EmptyObjects {
  /** Until its vector exists. No value is mistaken for it. */
  private static final int UNMADE_REFERENCE = Word.ABSENT;

  private final Vm vm;
  private final Heap heap;
  private final Map<String, Integer> specialForms = new HashMap<>();

  EmptyObjects(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    for (SpecialForm form : SpecialForm.values()) {
      specialForms.put(form.lispName(), form.marker());
    }
  }

  int make(RecordReader in) throws ImageException {
    return switch (in.type()) {
      case CONS -> heap.cons(Word.NIL, Word.NIL);
      case SYMBOL -> newSymbol();
      case STANDARD_SYMBOL -> standardSymbol(in.bytes());
      case STRING -> Boxes.newString(heap, in.bytes());
      case BIGNUM -> bignum(in);
      case FLONUM -> flonum(in);
      case VECTOR, OBVECTOR -> heap.newVector(in.valuesLeft());
      case REFERENCE -> UNMADE_REFERENCE;
      case OBJECT -> vm.objects().newObject(Word.NIL);
      case EQUAL_TABLE -> vm.tables().newTable(TableKind.EQUAL);
      case EQ_TABLE -> vm.tables().newTable(TableKind.EQ);
      case WEAK_TABLE -> vm.tables().newTable(TableKind.WEAK);
      case WEAK_CONS -> heap.weakness.newWeakCons(Word.NIL, Word.NIL);
      case EPHEMERON -> heap.weakness.newEphemeron(Word.NIL, Word.NIL, Word.NIL);
      case BROKEN_EPHEMERON -> heap.weakness.newBrokenEphemeron();
      case FILE_STREAM, DESCRIPTOR_STREAM -> Medium.FILE.newStream(heap, Word.NIL);
      case STRING_STREAM -> Medium.STRING.newStream(heap, Word.NIL);
      case TERMINAL_INPUT -> vm.value(Known.TERMINAL_INPUT);
      case TERMINAL_OUTPUT -> vm.value(Known.TERMINAL_OUTPUT);
      case PREDEFINED_CODE -> predefined(in.text());
      case COMPILED_CODE -> StoredCode.newPiece(vm);
      case FOREIGN_CODE -> MissingFunction.newCode(vm);
      case SPECIAL_FORM -> specialForm(in);
      case PREDEFINED_NAME, GLOBAL, FINALIZER, DUE_CALL ->
          throw new IllegalArgumentException(in.type() + " is a root");
    };
  }

  /** Any string will do for a name, until the symbol's own is known to exist. */
  private int newSymbol() {
    return heap.newSymbol(heap.name(Word.NIL));
  }

  private int standardSymbol(byte[] name) {
    int string = Boxes.newString(heap, name);
    int found = vm.symbols.find(string, vm.symbols.standard());
    return found == Word.NIL ? newSymbol() : heap.car(found);
  }

  private int bignum(RecordReader in) throws ImageException {
    try {
      return Boxes.newInteger(heap, new BigInteger(in.bytes()));
    } catch (NumberFormatException | ArithmeticException _) {
      throw in.fault("has an impossible length");
    }
  }

  private int flonum(RecordReader in) throws ImageException {
    double value =
        in.byteCount() == Double.BYTES ? ByteBuffer.wrap(in.bytes()).getDouble() : Double.NaN;
    if (!Double.isFinite(value)) {
      throw in.fault("is not a finite number");
    }
    return Boxes.newFlonum(heap, value);
  }

  /** A later release that keeps the format may have functions that this one lacks. */
  private int predefined(String name) {
    int id = Codes.builtinNumber(name);
    return id < 0 ? MissingFunction.newCode(vm) : vm.codes.builtin(id);
  }

  private int specialForm(RecordReader in) throws ImageException {
    Integer marker = specialForms.get(in.text());
    if (marker == null) {
      throw new ImageException("it has a special form that is newer than this release");
    }
    return marker;
  }
}
