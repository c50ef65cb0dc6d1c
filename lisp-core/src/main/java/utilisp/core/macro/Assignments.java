package utilisp.core.macro;

import org.jspecify.annotations.Nullable;
import utilisp.core.list.Lists;
import utilisp.core.vm.Args;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/** The macros that assign. */
@Chapter("Macros")
public final class Assignments {
  /**
   * {@code (reader x...)} is assigned by {@code (writer (holder x...) value)}, or without holder.
   */
  private record Place(Known reader, int arity, Known writer, @Nullable Known holder) {}

  private static final Place[] PLACES = {
    new Place(Known.CAR, 1, Known.RPLACA, null),
    new Place(Known.CDR, 1, Known.RPLACD, null),
    new Place(Known.VREF, 2, Known.VSET, null),
    new Place(Known.GET, 2, Known.PUTPROP, null),
    new Place(Known.CAAR, 1, Known.RPLACA, Known.CAR),
    new Place(Known.CADR, 1, Known.RPLACA, Known.CDR),
    new Place(Known.CDAR, 1, Known.RPLACD, Known.CAR),
    new Place(Known.CDDR, 1, Known.RPLACD, Known.CDR),
    new Place(Known.CAAAR, 1, Known.RPLACA, Known.CAAR),
    new Place(Known.CAADR, 1, Known.RPLACA, Known.CADR),
    new Place(Known.CADAR, 1, Known.RPLACA, Known.CDAR),
    new Place(Known.CADDR, 1, Known.RPLACA, Known.CDDR),
    new Place(Known.CDAAR, 1, Known.RPLACD, Known.CAAR),
    new Place(Known.CDADR, 1, Known.RPLACD, Known.CADR),
    new Place(Known.CDDAR, 1, Known.RPLACD, Known.CDAR),
    new Place(Known.CDDDR, 1, Known.RPLACD, Known.CDDR),
    new Place(Known.FIRST, 1, Known.RPLACA, null),
    new Place(Known.SECOND, 1, Known.RPLACA, Known.CDR),
    new Place(Known.THIRD, 1, Known.RPLACA, Known.CDDR),
    new Place(Known.FOURTH, 1, Known.RPLACA, Known.CDDDR),
    new Place(Known.NTH, 2, Known.RPLACA, Known.NTHCDR),
    new Place(Known.SREF, 2, Known.SSET, null),
    new Place(Known.BREF, 2, Known.BSET, null),
    new Place(Known.DEREF, 1, Known.SETREF, null),
    new Place(Known.PLIST, 1, Known.SETPLIST, null),
    new Place(Known.GETD, 1, Known.PUTD, null),
    new Place(Known.OBJECT_GET, 2, Known.OBJECT_SET, null),
    new Place(Known.TABLE_GET, 2, Known.TABLE_PUT, null),
  };

  private Assignments() {}

  @Builtin(
      name = "incr",
      args = "var n",
      help = "Adds the fixnum n to the variable.",
      macro = true,
      pure = true)
  public static int incr(Vm vm, int forms) {
    return step(vm, forms, Known.ADD);
  }

  @Builtin(
      name = "decr",
      args = "var n",
      help = "Subtracts the fixnum n from the variable.",
      macro = true,
      pure = true)
  public static int decr(Vm vm, int forms) {
    return step(vm, forms, Known.SUBTRACT);
  }

  private static int step(Vm vm, int forms, Known operator) {
    int variable = vm.heap.car(ArgumentForms.exactly(vm, 2, forms));
    return new Template(vm)
        .open(Known.SETQ)
        .add(variable)
        .open(operator, Known.ADD)
        .closeWith(forms)
        .close()
        .build();
  }

  @Builtin(
      name = "setl",
      aliases = "setf",
      args = "place form",
      help = "Stores the value where the place, such as (car x) or (vref v i), reads.",
      macro = true)
  public static int setl(Vm vm, Args args) {
    Heap heap = vm.heap;
    int place = heap.car(ArgumentForms.exactly(vm, 2, args.get(0)));
    for (int depth = 0; !isPlainPlace(vm, place); depth++) {
      vm.checkDepth(depth);
      if (!heap.isCons(place) || !namesMacro(vm, heap.car(place))) {
        throw vm.errors.type(place);
      }
      place = Macros.expand(vm, heap.definition(heap.car(place)), place);
    }
    int value = ArgumentForms.at(vm, 1, args.get(0));
    Place kind = find(vm, place);
    return kind == null
        ? new Template(vm).open(Known.SETQ).add(place).add(value).close().build()
        : update(vm, kind, place, value);
  }

  /**
   * Whether {@code setl} assigns this place without expanding a macro. The answer holds until the
   * place's head is redefined.
   */
  public static boolean isPlainPlace(Vm vm, int place) {
    return vm.heap.isSymbol(place) || find(vm, place) != null;
  }

  private static @Nullable Place find(Vm vm, int place) {
    if (!vm.heap.isCons(place)) {
      return null;
    }
    int head = vm.heap.car(place);
    int publicName = Originals.publicName(vm, head);
    for (Place kind : PLACES) {
      if (vm.symbol(kind.reader()) == publicName) {
        int count = Word.fixnumValue(Lists.length(vm, place)) - 1;
        boolean hasDefault = kind.reader() == Known.TABLE_GET && count == kind.arity() + 1;
        // An old program may have a macro of its own under one of the newer names.
        boolean newer = kind.reader() == Known.TABLE_GET || kind.reader() == Known.OBJECT_GET;
        return (count == kind.arity() || hasDefault) && !(newer && namesMacro(vm, head))
            ? kind
            : null;
      }
    }
    return null;
  }

  private static boolean namesMacro(Vm vm, int head) {
    return vm.heap.isSymbol(head) && Macros.isMacro(vm, vm.heap.definition(head));
  }

  private static int update(Vm vm, Place kind, int place, int value) {
    int arguments = vm.heap.cdr(place);
    Template form = new Template(vm);
    // A program with a reader of its own, and a writer to match, means them to go together.
    if (vm.heap.car(place) == vm.symbol(kind.reader())) {
      form.open(kind.writer(), kind.reader());
    } else {
      form.open(kind.writer());
    }
    Known holder = kind.holder();
    if (holder != null) {
      form.open(holder).closeWith(arguments).add(value);
    } else if (kind.writer() == Known.PUTPROP) {
      form.add(ArgumentForms.at(vm, 0, arguments))
          .add(value)
          .add(ArgumentForms.at(vm, 1, arguments));
    } else {
      for (int i = 0; i < kind.arity(); i++) {
        form.add(ArgumentForms.at(vm, i, arguments));
      }
      form.add(value);
    }
    return form.close().build();
  }
}
