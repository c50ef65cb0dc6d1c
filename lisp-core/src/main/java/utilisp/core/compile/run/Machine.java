package utilisp.core.compile.run;

import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import utilisp.core.list.Mapping;
import utilisp.core.macro.Macros;
import utilisp.core.number.Fixnums;
import utilisp.core.symbol.Symbols;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Exits;
import utilisp.core.vm.Global;
import utilisp.core.vm.Known;
import utilisp.core.vm.Restart;
import utilisp.core.vm.SafePoints;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Roots;
import utilisp.gc.Word;
import utilisp.gc.object.MethodCache;
import utilisp.gc.object.ObjectStore;
import utilisp.gc.object.PropertyCache;

/**
 * The instruction set of compiled code: one method for each {@code Op} that the back end does not
 * always write out. It is a record, and each class holds its own in a constant, because HotSpot
 * trusts a record's fields never to change: so the heap's exact class is known, and its accessors
 * and barriers inline.
 *
 * <p>Arithmetic works on tagged fixnums, whose types the code has checked.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; the arrays are to be constants.
public record Machine(
    Vm vm,
    Heap heap,
    Roots roots,
    Exits exits,
    SafePoints safePoints,
    Deoptimizer deoptimizer,
    FunctionValues functionValues,
    Unit unit,
    int[] mirrors,
    int[] extraArguments) {

  /**
   * A frame starts with the code piece, {@link CallStack#FRAME}, and the site that it has reached.
   */
  public static final int HEADER_WORDS = CallStack.FRAME_WORDS + 1;

  static final int SITE = CallStack.FRAME_WORDS;

  public static Object[] classData(MethodHandles.Lookup lookup) throws IllegalAccessException {
    return MethodHandles.classData(lookup, ConstantDescs.DEFAULT_NAME, Object[].class);
  }

  // Entry and frames

  public boolean mayEnter(int top) {
    return top <= safePoints.limit || safePoints.takePass();
  }

  public boolean isValid() {
    return unit.valid;
  }

  public boolean hasWorkWaiting() {
    return safePoints.hasWorkWaiting();
  }

  public int poll(int sp) {
    safePoints.poll(sp, 0);
    return Word.NIL;
  }

  public void frame(int base, int site) {
    int[] stack = roots.stack;
    stack[base + SITE] = site;
    stack[base + 1] = CallStack.FRAME;
    stack[base] = heap.readWeak(mirrors, 0);
  }

  public void noteSite(int base, int site) {
    roots.stack[base + SITE] = site;
  }

  public int quote(int[] block, int index) {
    return heap.readWeak(block, index);
  }

  public void store(int cell, int word) {
    roots.stack[cell] = word;
  }

  public int extraArgument(int previous, int position) {
    return previous == Word.ABSENT ? previous : extraArguments[position];
  }

  public void passExtra(int position, int word) {
    extraArguments[position] = word;
  }

  // Speculation

  public void beginOpenCall() {
    vm.speculating = false;
  }

  public void endOpenCall() {
    vm.speculating = true;
  }

  /** Gives an open call's exception as {@code Word.SIGNAL}, unless the debugger resumes it here. */
  public int recover(int sp) {
    return vm.interpreter.recover(sp);
  }

  public boolean isDisturbed() {
    return deoptimizer.disturbed && deoptimizer.takeDisturbance();
  }

  public boolean isDeoptimizing() {
    return deoptimizer.isUnderWay();
  }

  public Machine keep(int word) {
    deoptimizer.keep(word);
    return this;
  }

  public Machine keepUnboxed(int word, long bits) {
    deoptimizer.keepUnboxed(word, bits);
    return this;
  }

  public void capture(int base, int checkpoint) {
    deoptimizer.capture(unit, base, unit.checkpoint(checkpoint));
  }

  public int resumeCaptured(int sp) {
    return deoptimizer.resume(sp);
  }

  /** Allocation runs no Lisp code, so it need not speculate, and reports a full heap at once. */
  private boolean beginAllocation(int sp) {
    roots.top = sp;
    boolean speculating = vm.speculating;
    vm.speculating = false;
    return speculating;
  }

  // Macros

  public void skipGensyms(int count) {
    Symbols.skipGensyms(vm, count);
  }

  public void setGensymPrefix(int prefix) {
    vm.setGlobal(Global.GENSYM_PREFIX, prefix);
  }

  public boolean hasExpander(int symbol, int expander) {
    int definition = heap.definition(symbol);
    return Macros.isMacro(vm, definition) && heap.cdr(definition) == expander;
  }

  // Fixnums

  private static boolean less(int a, int b) {
    return a << Word.TAG_BITS < b << Word.TAG_BITS;
  }

  public boolean sumFits(int a, int b) {
    return fits(Word.fixnumValue(a) + Word.fixnumValue(b));
  }

  public boolean differenceFits(int a, int b) {
    return fits(Word.fixnumValue(a) - Word.fixnumValue(b));
  }

  public boolean productFits(int a, int b) {
    return Word.fitsFixnum((long) Word.fixnumValue(a) * Word.fixnumValue(b));
  }

  /** Leaves all negative divisors to the general code, since -1 can make a quotient overflow. */
  public boolean isSafeDivision(int a, int b) {
    return Word.fixnumValue(b) > 0;
  }

  private static boolean fits(int value) {
    return value >= Word.MIN_FIXNUM && value <= Word.MAX_FIXNUM;
  }

  public int shift(int a, int places) {
    return Word.fixnum(Fixnums.shift(Word.fixnumValue(a), Word.fixnumValue(places)));
  }

  public int larger(int a, int b) {
    return less(a, b) ? b : a;
  }

  public int smaller(int a, int b) {
    return less(a, b) ? a : b;
  }

  public int box(int base, int sp, int kind, long bits) {
    int flonum = kind == UnboxedNumbers.FLONUM ? heap.flonumInRoom(bits) : Word.NIL;
    return flonum != Word.NIL ? flonum : allocateBox(base, sp, kind, bits);
  }

  private int allocateBox(int base, int sp, int kind, long bits) {
    frame(base, Unit.NO_SITE);
    roots.top = sp;
    try {
      return UnboxedNumbers.box(heap, kind, bits);
    } catch (Restart restart) {
      return boxSlowly(sp, kind, bits);
    }
  }

  private int boxSlowly(int sp, int kind, long bits) {
    boolean speculating = beginAllocation(sp);
    try {
      return UnboxedNumbers.box(heap, kind, bits);
    } finally {
      vm.speculating = speculating;
    }
  }

  // Conses, vectors, strings and objects

  public boolean isCons(int x) {
    return heap.isCons(x);
  }

  public boolean isSymbol(int x) {
    return heap.isSymbol(x);
  }

  public boolean isVector(int x) {
    return heap.isVector(x);
  }

  public boolean isString(int x) {
    return heap.isString(x);
  }

  public boolean isObject(int x) {
    return heap.is(Kind.OBJECT, x);
  }

  public int car(int cons) {
    return heap.car(cons);
  }

  public int cdr(int cons) {
    return heap.cdr(cons);
  }

  /**
   * Puts one to three elements before a tail; those that {@code count} leaves out, from the left,
   * are absent. There is one test for room, and all sites share its profile: HotSpot compiles a
   * branch that it has never seen taken as a trap, which throws the whole method's code away.
   */
  public int cons(int base, int sp, int count, int a, int b, int c, int tail) {
    if (heap.roomAfterConses(count) < 0) {
      return consSlowly(base, sp, a, b, c, tail);
    }
    int list = heap.consInRoom(c, tail);
    list = count > 1 ? heap.consInRoom(b, list) : list;
    return count > 2 ? heap.consInRoom(a, list) : list;
  }

  private int consSlowly(int base, int sp, int a, int b, int c, int tail) {
    frame(base, Unit.NO_SITE);
    boolean speculating = beginAllocation(sp);
    try {
      heap.push(a);
      heap.push(b);
      heap.push(c);
      while (roots.top > sp) {
        int element = heap.pop();
        tail = element == Word.ABSENT ? tail : heap.cons(element, tail);
      }
      return tail;
    } finally {
      vm.speculating = speculating;
    }
  }

  /** Half a join could not be made again, so an interrupt in a circular list ends it here. */
  public int joinLists(int sp, int lists) {
    boolean speculating = beginAllocation(sp);
    try {
      return Mapping.joinAll(vm, lists);
    } finally {
      vm.speculating = speculating;
    }
  }

  public void setCar(int cons, int car) {
    heap.setCar(cons, car);
  }

  public void setCdr(int cons, int cdr) {
    heap.setCdr(cons, cdr);
  }

  public void setFreshCdr(int cons, int cdr) {
    heap.setFreshCdr(cons, cdr);
  }

  public int vectorLength(int vector) {
    return Word.fixnum(heap.vectorLength(vector));
  }

  public boolean inVector(int vector, int index) {
    return isBelow(Word.fixnumValue(index), heap.vectorLength(vector));
  }

  public int element(int vector, int index) {
    return heap.element(vector, Word.fixnumValue(index));
  }

  public void setElement(int vector, int index, int value) {
    heap.setElement(vector, Word.fixnumValue(index), value);
  }

  public int stringLength(int string) {
    return Word.fixnum(Boxes.length(heap, string));
  }

  public boolean inString(int string, int index) {
    return isBelow(Word.fixnumValue(index), Boxes.length(heap, string));
  }

  public int byteAt(int string, int index) {
    return Word.fixnum(Boxes.byteAt(heap, string, Word.fixnumValue(index)));
  }

  private static boolean isBelow(int index, int length) {
    return index >= 0 && index < length;
  }

  public int property(PropertyCache cache, int object, int key) {
    return cache.get(object, key);
  }

  public int fixedProperty(PropertyCache cache, int object, int key) {
    return cache.getFixedKey(object, key);
  }

  public boolean setsFixedProperty(PropertyCache cache, int object, int key, int value) {
    return cache.trySetFixedKey(object, key, value);
  }

  public int method(ObjectStore objects, int object, int key) {
    return objects.get(object, key);
  }

  public int fixedMethod(MethodCache cache, int object, int key) {
    return cache.get(object, key);
  }

  public boolean setsProperty(PropertyCache cache, int object, int key, int value) {
    return cache.trySet(object, key, value);
  }

  // Dynamic variables

  public int value(int symbol) {
    return heap.value(symbol);
  }

  public void setValue(int symbol, int value) {
    heap.setValue(symbol, value);
  }

  public void bind(int cell, int symbol, int value) {
    int old = heap.value(symbol);
    heap.setValue(symbol, value);
    store(cell + 1, Word.boundSymbol(symbol));
    store(cell, old);
  }

  public void unbind(int cell, int symbol) {
    heap.setValue(symbol, roots.stack[cell]);
  }

  // Exits

  public void enter(int cell, int kind, int datum) {
    exits.enter(cell, kind, datum);
  }

  public void leave(int cell) {
    exits.leave(cell);
  }

  public boolean arrives(int cell) {
    return exits.arrives(cell);
  }

  public boolean isJump() {
    return exits.isJump();
  }

  public int takeValue() {
    return exits.takeValue();
  }

  public int endCatch(int cell) {
    return exits.endCatch(cell, Word.SIGNAL);
  }

  public int exitsMark() {
    return Word.fixnum(exits.mark());
  }

  public void suspend(int cell, int mark, int outcome) {
    exits.suspend(cell, Word.fixnumValue(mark), outcome);
  }

  public int resume(int cell) {
    return exits.resume(cell);
  }

  public int throwTo(int sp, int tag, int value) {
    roots.top = sp;
    return exits.throwTo(tag, value);
  }

  // Calls

  public Vm vmForBuiltin(int sp, int id) {
    roots.top = sp;
    vm.builtin = id;
    return vm;
  }

  public int callBuiltin(int sp, int id, int count, int a, int b, int c, int d) {
    int[] stack = roots.stack;
    stack[sp + 3] = d;
    stack[sp + 2] = c;
    stack[sp + 1] = b;
    stack[sp] = a;
    return vm.codes.callBuiltin(id, sp, count);
  }

  public int callBuiltinOnStack(int sp, int id, int first, int count) {
    copyArguments(sp, sp, first, count);
    return vm.codes.callBuiltin(id, sp, count);
  }

  public Entry entryOf(int function, int way) {
    return functionValues.entryOf(function, way);
  }

  public int apply(int sp, int function, int list) {
    int[] stack = roots.stack;
    int count = 0;
    for (int rest = list; heap.isCons(rest); rest = heap.cdr(rest)) {
      if (count == Entry.COUNTS) {
        return applySlowly(sp, function, list);
      }
      stack[sp + count++] = heap.car(rest);
    }
    Entry entry = entryOf(function, Entry.way(count, vm.speculating));
    return vm.speculating
        ? unit.linker.callClosed(entry, sp, sp, count)
        : unit.linker.call(entry, sp, sp, count);
  }

  private int applySlowly(int sp, int function, int list) {
    int count =
        unit.linker.push(
            sp, Word.NIL, vm.codes.builtinNamed("apply"), function, list, Word.ABSENT, Word.ABSENT);
    return vm.speculating ? deoptimizer.deferOpenCall(sp, count) : vm.interpreter.apply(sp, count);
  }

  /** Calls a function argument. */
  public int callOnStack(int sp, int function, int first, int count) {
    copyArguments(sp, sp + CallStack.FRAME_WORDS, first, count);
    store(sp, Word.NIL);
    store(sp + 1, function);
    return vm.interpreter.apply(sp, count);
  }

  /** Saved registers lie above the arguments, but a callee wants its arguments on top. */
  private void copyArguments(int sp, int base, int first, int count) {
    roots.top = sp;
    heap.reserveStack(base + count);
    System.arraycopy(roots.stack, first, roots.stack, base, count);
  }

  public int interpret(int sp, int form) {
    return vm.interpreter.eval(form, sp);
  }

  // Failures

  public RuntimeException failInBuiltin(int sp, int id, int count, int a, int b, int c, int d) {
    callBuiltin(sp, id, count, a, b, c, d);
    return new IllegalStateException("built-in " + id + " took arguments that must be wrong");
  }

  public RuntimeException failUnbound(int sp, int symbol) {
    return vm.interpreter.error(Known.ERR_UNBOUND_VARIABLE, symbol, sp);
  }

  public RuntimeException failType(int sp, int x) {
    return vm.interpreter.error(Known.ERR_ARGUMENT_TYPE, x, sp);
  }
}
