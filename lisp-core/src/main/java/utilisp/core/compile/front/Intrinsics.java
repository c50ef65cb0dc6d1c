package utilisp.core.compile.front;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.compile.ir.Label;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Procedure;

/** In-line code for the commonest built-ins on lists, vectors, strings and objects. */
final class Intrinsics {
  private static final List<String> ORDINALS = List.of("first", "second", "third", "fourth");

  private final Translator translator;
  private final Emitter out;
  private final NumericIntrinsics numeric;

  Intrinsics(Translator translator, Emitter out) {
    this.translator = translator;
    this.out = out;
    this.numeric = new NumericIntrinsics(out);
  }

  /** False if the built-in has no in-line code; then nothing was emitted. */
  boolean translate(BuiltinCall call, Destination to) {
    String name = call.name();
    List<Operand> values = call.values();
    switch (name) {
      case "eq", "neq" -> out.deliverTest(to, name.equals("eq"), Op.EQ, call.get(0), call.get(1));
      case "not", "null" -> out.deliverTest(to, true, Op.EQ, call.get(0), Operand.NIL);
      case "atom" -> out.deliverTest(to, false, Op.IS_CONS, call.get(0));
      case "consp", "listp" -> out.deliverTest(to, true, Op.IS_CONS, call.get(0));
      case "symbolp" -> out.deliverTest(to, true, Op.IS_SYMBOL, call.get(0));
      case "fixp" -> out.deliverTest(to, true, Op.IS_FIXNUM, call.get(0));
      case "vectorp" -> out.deliverTest(to, true, Op.IS_VECTOR, call.get(0));
      case "stringp" -> out.deliverTest(to, true, Op.IS_STRING, call.get(0));
      case "cons" -> out.deliver(out.cons(call.get(0), call.get(1)), to);
      case "xcons" -> out.deliver(out.cons(call.get(1), call.get(0)), to);
      case "ncons", "list" -> out.deliver(out.list(values, Operand.NIL), to);
      case "list*" ->
          out.deliver(
              out.list(values.subList(0, call.count() - 1), call.get(call.count() - 1)), to);
      case "rplaca" -> out.deliver(replace(Op.SET_CAR, call), to);
      case "rplacd" -> out.deliver(replace(Op.SET_CDR, call), to);
      case "vref", "vset", "vector-length" -> out.deliver(vector(call), to);
      case "sref", "string-length" -> string(call, to);
      case "object-get" -> out.deliver(property(call), to);
      case "object-set" -> out.deliver(setProperty(call), to);
      case "send" -> out.deliver(send(call), to);
      case "funcall" ->
          out.deliver(translator.calls.callValue(call.get(0), values.subList(1, call.count())), to);
      case "apply" ->
          out.deliver(translator.calls.callThrough(Op.APPLY, values, call.asStep()), to);
      case "throw" -> throwTo(call);
      default -> {
        String path = pathOf(name);
        if (path.isEmpty()) {
          return numeric.translate(call, to);
        }
        out.deliver(follow(path, call), to);
      }
    }
    return true;
  }

  /** The letters between the c and the r of an accessor; none for any other name. */
  private static String pathOf(String name) {
    if (ORDINALS.contains(name)) {
      return "a" + "d".repeat(ORDINALS.indexOf(name));
    }
    boolean accessor = name.startsWith("c") && name.endsWith("r") && name.length() > 2;
    String path = accessor ? name.substring(1, name.length() - 1) : "";
    return path.replace("a", "").replace("d", "").isEmpty() ? path : "";
  }

  private Operand follow(String path, BuiltinCall call) {
    Operand x = call.get(0);
    Label atom = new Label();
    Label done = new Label();
    for (int i = path.length() - 1; i >= 0; i--) {
      out.jumpUnless(Op.IS_CONS, atom, x);
      x = out.compute(path.charAt(i) == 'a' ? Op.CAR : Op.CDR, x);
    }
    out.jump(done);
    out.place(atom);
    call.fail();
    out.place(done);
    return x;
  }

  private Operand replace(Op store, BuiltinCall call) {
    call.require(Op.IS_CONS, call.get(0));
    out.perform(store, call.get(0), call.get(1));
    out.checkpoints.afterStore(call.get(0));
    return call.get(0);
  }

  private void throwTo(BuiltinCall call) {
    Operand value = call.count() > 1 ? call.get(call.count() - 1) : Operand.NIL;
    Register outcome = out.register();
    out.callQuietly(outcome, Op.THROW_TO, List.of(call.get(0), value));
    if (out.mode.isHot()) {
      out.when(Op.EQ, call::fail, outcome, Operand.ABSENT);
    }
    out.jump(out.exitLabel());
  }

  private Operand vector(BuiltinCall call) {
    Operand vector = call.get(0);
    call.require(Op.IS_VECTOR, vector);
    if (call.count() == 1) {
      return out.compute(Op.VECTOR_LENGTH, vector);
    }
    call.require(Op.IS_FIXNUM, call.get(1));
    call.require(Op.IN_VECTOR, vector, call.get(1));
    if (call.count() == 2) {
      return out.compute(Op.ELEMENT, vector, call.get(1));
    }
    out.perform(Op.SET_ELEMENT, vector, call.get(1), call.get(2));
    out.checkpoints.noteEffect();
    return call.get(2);
  }

  /** A symbol may stand for its name, so what is no string goes to the built-in. */
  private void string(BuiltinCall call, Destination to) {
    Label other = new Label();
    Label done = new Label();
    out.jumpUnless(Op.IS_STRING, other, call.get(0));
    if (call.count() == 1) {
      out.deliver(out.compute(Op.STRING_LENGTH, call.get(0)), to);
    } else {
      out.jumpUnless(Op.IS_FIXNUM, other, call.get(1));
      out.jumpUnless(Op.IN_STRING, other, call.get(0), call.get(1));
      out.deliver(out.compute(Op.BYTE_AT, call.get(0), call.get(1)), to);
    }
    out.jump(done);
    out.place(other);
    out.deliver(call.call(), to);
    out.place(done);
  }

  private Operand property(BuiltinCall call) {
    requireObjectAndKey(call);
    Op op = call.get(1) instanceof Register ? Op.PROPERTY : Op.FIXED_PROPERTY;
    return out.compute(op, new Operand.Cache(false), call.get(0), call.get(1));
  }

  private Operand setProperty(BuiltinCall call) {
    requireObjectAndKey(call);
    Op op = call.get(1) instanceof Register ? Op.SETS_PROPERTY : Op.SETS_FIXED_PROPERTY;
    out.unless(op, call::call, new Operand.Cache(false), call.get(0), call.get(1), call.get(2));
    out.checkpoints.noteEffect();
    return call.get(2);
  }

  private Operand send(BuiltinCall call) {
    BuiltinCall keyed = requireObjectAndKey(call);
    Register method =
        call.get(1) instanceof Register
            ? out.compute(
                Op.METHOD, new Operand.Held(translator.vm.objects()), call.get(0), call.get(1))
            : out.compute(Op.FIXED_METHOD, new Operand.Cache(true), call.get(0), call.get(1));
    out.when(Op.EQ, keyed::fail, method, Operand.NIL);
    List<Operand> passed = new ArrayList<>(call.values());
    passed.remove(1);
    return translator.calls.callValue(method, passed);
  }

  /** Returns a call that fails as this one would, and has few enough arguments to be made. */
  private BuiltinCall requireObjectAndKey(BuiltinCall call) {
    boolean whole = out.mode.isHot() || call.count() <= Procedure.REGISTER_ARGUMENTS;
    BuiltinCall keyed =
        whole ? call : new BuiltinCall(translator, call.builtin(), call.values().subList(0, 2));
    keyed.require(Op.IS_OBJECT, call.get(0));
    keyed.require(Op.IS_SYMBOL, call.get(1));
    return keyed;
  }
}
