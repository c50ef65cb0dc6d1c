package utilisp.core.object;

import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The functions on objects with properties and prototypes. */
@Chapter("Objects")
public final class ObjectBuiltins {
  private ObjectBuiltins() {}

  @Builtin(
      name = "make-object",
      args = "[prototype]",
      help = "A new object without properties of its own.",
      readsOnly = true)
  public static int make(Vm vm, int prototype) {
    boolean none = prototype == Word.ABSENT || prototype == Word.NIL;
    return vm.objects().newObject(none ? Word.NIL : checked(vm, prototype));
  }

  @Builtin(
      name = "object",
      args = "key-and-value...",
      help = "A new object with these properties: a key, its value, another key and so on.",
      readsOnly = true)
  public static int object(Vm vm, Args args) {
    if (args.count() % 2 != 0) {
      throw vm.errors.signal(Known.ERR_NUMBER_OF_ARGUMENTS, Word.NIL, "the last key has no value");
    }
    for (int i = 0; i < args.count(); i += 2) {
      vm.check.symbol(args.get(i));
    }
    return vm.objects().newObjectOf(args.firstCell(), args.count() / 2);
  }

  @Builtin(name = "objectp", args = "x", help = "Whether x is an object.", readsOnly = true)
  public static boolean isObject(Vm vm, int x) {
    return vm.heap.is(Kind.OBJECT, x);
  }

  @Builtin(
      name = "object-get",
      args = "object key",
      help = "The property's value in the object or its nearest prototype that has it, or nil.",
      readsOnly = true)
  public static int get(Vm vm, int object, int key) {
    return vm.objects().get(checked(vm, object), vm.check.symbol(key));
  }

  @Builtin(
      name = "object-set",
      args = "object key value",
      help = "Gives the object itself the property; returns the value.")
  public static int set(Vm vm, int object, int key, int value) {
    checked(vm, object);
    vm.check.symbol(key);
    vm.heap.push(value);
    vm.objects().set(object, key, value);
    return vm.heap.pop();
  }

  @Builtin(
      name = "object-has",
      args = "object key",
      help = "Whether the object itself has the property.",
      readsOnly = true)
  public static boolean has(Vm vm, int object, int key) {
    return vm.objects().has(checked(vm, object), vm.check.symbol(key));
  }

  @Builtin(
      name = "object-delete",
      args = "object key",
      help = "Removes the object's own property; t if it had one.")
  public static boolean delete(Vm vm, int object, int key) {
    return vm.objects().delete(checked(vm, object), vm.check.symbol(key));
  }

  @Builtin(
      name = "object-keys",
      args = "object",
      help = "A new list of the object's own keys, in the order added.",
      readsOnly = true)
  public static int keys(Vm vm, int object) {
    return vm.objects().keyList(checked(vm, object));
  }

  @Builtin(
      name = "object-prototype",
      args = "object",
      help = "The object's prototype, or nil.",
      readsOnly = true)
  public static int prototype(Vm vm, int object) {
    return vm.objects().prototype(checked(vm, object));
  }

  @Builtin(
      name = "object-shape",
      args = "object",
      help = "A fixnum that is equal for objects with the same keys in the same order.")
  public static int shape(Vm vm, int object) {
    return vm.objects().shape(checked(vm, object));
  }

  @Builtin(
      name = "send",
      args = "object key arg...",
      help = "Calls the property's function on the object and the arguments.")
  public static int send(Vm vm, Args args) {
    int method = get(vm, args.get(0), args.get(1));
    if (method == Word.NIL) {
      throw vm.errors.signal(
          Known.ERR_UNDEFINED_FUNCTION, args.get(1), "the object has no method of this name");
    }
    int frame = vm.beginCall(method);
    vm.heap.push(args.get(0));
    for (int i = 2; i < args.count(); i++) {
      vm.heap.push(args.get(i));
    }
    return vm.tryFinishCall(frame);
  }

  private static int checked(Vm vm, int object) {
    return vm.check.kind(Kind.OBJECT, object);
  }
}
