package utilisp.core.vector;

import utilisp.core.list.Predicates;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.DirectCalls;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/** Vectors, and references to their elements. */
@Chapter("Vectors and references")
public final class Vectors {
  private Vectors() {}

  @Builtin(
      name = "vector",
      args = "n [filler]",
      help = "A new vector of n elements: nil, or as fill-vector gives them.",
      readsOnly = true)
  public static int vector(Vm vm, int n, int filler) {
    int length = vm.check.count(n);
    if (filler == Word.ABSENT) {
      return vm.heap.newVector(length);
    }
    vm.heap.push(filler);
    int vector = vm.heap.newVector(length);
    return fillVector(vm, vector, vm.heap.pop());
  }

  @Builtin(
      name = "fill-vector",
      args = "v filler",
      help = "Fills v from a list or a vector, or else all of it with filler; returns v.")
  public static int fillVector(Vm vm, int vector, int filler) {
    Heap heap = vm.heap;
    int length = lengthOf(vm, vector);
    if (heap.isCons(filler)) {
      for (int i = 0; i < length && heap.isCons(filler); i++, filler = heap.cdr(filler)) {
        heap.setElement(vector, i, heap.car(filler));
      }
    } else if (heap.isVector(filler)) {
      for (int i = Math.min(length, heap.vectorLength(filler)) - 1; i >= 0; i--) {
        heap.setElement(vector, i, heap.element(filler, i));
      }
    } else {
      for (int i = 0; i < length; i++) {
        heap.setElement(vector, i, filler);
      }
    }
    return vector;
  }

  @Builtin(name = "vector-length", args = "v", help = "The number of elements.", readsOnly = true)
  public static int vectorLength(Vm vm, int vector) {
    return Word.fixnum(lengthOf(vm, vector));
  }

  @Builtin(name = "vref", args = "v i", help = "Element i, counted from 0.", readsOnly = true)
  public static int vref(Vm vm, int vector, int index) {
    return vm.heap.element(vector, vm.check.index(index, lengthOf(vm, vector)));
  }

  @Builtin(name = "vset", args = "v i x", help = "Stores x as element i; returns x.")
  public static int vset(Vm vm, int vector, int index, int x) {
    vm.heap.setElement(vector, vm.check.index(index, lengthOf(vm, vector)), x);
    return x;
  }

  @Builtin(
      name = "reference",
      args = "v i",
      help = "The reference to element i; it keeps the whole vector alive.",
      readsOnly = true)
  public static int reference(Vm vm, int vector, int index) {
    return vm.heap.reference(vector, vm.check.index(index, lengthOf(vm, vector)));
  }

  @Builtin(
      name = "deref",
      args = "r",
      help = "The element that the reference designates.",
      readsOnly = true)
  public static int deref(Vm vm, int reference) {
    return vm.heap.deref(checkReference(vm, reference));
  }

  @Builtin(
      name = "setref",
      args = "r x",
      help = "Stores x in the element that the reference designates; returns x.")
  public static int setref(Vm vm, int reference, int x) {
    vm.heap.setReferent(checkReference(vm, reference), x);
    return x;
  }

  @Builtin(
      name = "referred-vector",
      args = "r",
      help = "The vector that the reference points into.",
      readsOnly = true)
  public static int referredVector(Vm vm, int reference) {
    return vm.heap.referredVector(checkReference(vm, reference));
  }

  @Builtin(
      name = "referred-index",
      args = "r",
      help = "The index of the element that the reference designates.",
      readsOnly = true)
  public static int referredIndex(Vm vm, int reference) {
    return Word.fixnum(vm.heap.referredIndex(checkReference(vm, reference)));
  }

  @Builtin(
      name = "mapv",
      args = "v fn",
      help = "Calls fn on a reference to each element; returns v.")
  public static int mapv(Vm vm, Args args) {
    int length = lengthOf(vm, args.get(0));
    DirectCalls direct = vm.parts.get(DirectCalls.class);
    for (int i = 0; i < length; i++) {
      int reference = vm.heap.reference(args.get(0), i);
      if (vm.tryCallThrough(direct, args.get(1), reference) == Word.SIGNAL) {
        return Word.SIGNAL;
      }
    }
    return args.get(0);
  }

  @Builtin(
      name = "mapvector",
      args = "v fn",
      help = "A new vector of the values of fn for each element.")
  public static int mapvector(Vm vm, Args args) {
    Heap heap = vm.heap;
    int length = lengthOf(vm, args.get(0));
    DirectCalls direct = vm.parts.get(DirectCalls.class);
    try (RootScope scope = heap.openScope()) {
      Root values = scope.hold(heap.newVector(length));
      for (int i = 0; i < length; i++) {
        int value = vm.tryCallThrough(direct, args.get(1), heap.element(args.get(0), i));
        if (value == Word.SIGNAL) {
          return value;
        }
        heap.setElement(values.get(), i, value);
      }
      return values.get();
    }
  }

  private static int lengthOf(Vm vm, int vector) {
    return vm.heap.vectorLength(vm.check.kind(Kind.VECTOR, vector));
  }

  private static int checkReference(Vm vm, int x) {
    if (!Predicates.referencep(vm, x)) {
      throw vm.errors.type(x);
    }
    return x;
  }
}
