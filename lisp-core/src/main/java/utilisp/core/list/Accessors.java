package utilisp.core.list;

import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;

/** Reads the parts of conses. Each step signals the atom at which it fails, even {@code nil}. */
@Chapter("Parts of conses")
public final class Accessors {
  private Accessors() {}

  @Builtin(
      name = "car",
      args = "x",
      help = "The first half of a cons; an error for any atom, nil too.",
      pure = true)
  public static int car(Vm vm, int x) {
    return vm.heap.car(vm.check.cons(x));
  }

  @Builtin(
      name = "cdr",
      args = "x",
      help = "The second half of a cons; an error for any atom, nil too.",
      pure = true)
  public static int cdr(Vm vm, int x) {
    return vm.heap.cdr(vm.check.cons(x));
  }

  @Builtin(name = "cr", args = "x", help = "x itself.", pure = true)
  public static int cr(Vm vm, int x) {
    return x;
  }

  @Builtin(name = "caar", args = "x", help = "The car of the car.", pure = true)
  public static int caar(Vm vm, int x) {
    return car(vm, car(vm, x));
  }

  @Builtin(name = "cadr", args = "x", help = "The car of the cdr.", pure = true)
  public static int cadr(Vm vm, int x) {
    return car(vm, cdr(vm, x));
  }

  @Builtin(name = "cdar", args = "x", help = "The cdr of the car.", pure = true)
  public static int cdar(Vm vm, int x) {
    return cdr(vm, car(vm, x));
  }

  @Builtin(name = "cddr", args = "x", help = "The cdr of the cdr.", pure = true)
  public static int cddr(Vm vm, int x) {
    return cdr(vm, cdr(vm, x));
  }

  @Builtin(name = "caaar", args = "x", help = "The car of the caar.", pure = true)
  public static int caaar(Vm vm, int x) {
    return car(vm, caar(vm, x));
  }

  @Builtin(name = "caadr", args = "x", help = "The car of the cadr.", pure = true)
  public static int caadr(Vm vm, int x) {
    return car(vm, cadr(vm, x));
  }

  @Builtin(name = "cadar", args = "x", help = "The car of the cdar.", pure = true)
  public static int cadar(Vm vm, int x) {
    return car(vm, cdar(vm, x));
  }

  @Builtin(name = "caddr", args = "x", help = "The car of the cddr.", pure = true)
  public static int caddr(Vm vm, int x) {
    return car(vm, cddr(vm, x));
  }

  @Builtin(name = "cdaar", args = "x", help = "The cdr of the caar.", pure = true)
  public static int cdaar(Vm vm, int x) {
    return cdr(vm, caar(vm, x));
  }

  @Builtin(name = "cdadr", args = "x", help = "The cdr of the cadr.", pure = true)
  public static int cdadr(Vm vm, int x) {
    return cdr(vm, cadr(vm, x));
  }

  @Builtin(name = "cddar", args = "x", help = "The cdr of the cdar.", pure = true)
  public static int cddar(Vm vm, int x) {
    return cdr(vm, cdar(vm, x));
  }

  @Builtin(name = "cdddr", args = "x", help = "The cdr of the cddr.", pure = true)
  public static int cdddr(Vm vm, int x) {
    return cdr(vm, cddr(vm, x));
  }

  @Builtin(name = "caaaar", args = "x", help = "The car of the caaar.", pure = true)
  public static int caaaar(Vm vm, int x) {
    return car(vm, caaar(vm, x));
  }

  @Builtin(name = "caaadr", args = "x", help = "The car of the caadr.", pure = true)
  public static int caaadr(Vm vm, int x) {
    return car(vm, caadr(vm, x));
  }

  @Builtin(name = "caadar", args = "x", help = "The car of the cadar.", pure = true)
  public static int caadar(Vm vm, int x) {
    return car(vm, cadar(vm, x));
  }

  @Builtin(name = "caaddr", args = "x", help = "The car of the caddr.", pure = true)
  public static int caaddr(Vm vm, int x) {
    return car(vm, caddr(vm, x));
  }

  @Builtin(name = "cadaar", args = "x", help = "The car of the cdaar.", pure = true)
  public static int cadaar(Vm vm, int x) {
    return car(vm, cdaar(vm, x));
  }

  @Builtin(name = "cadadr", args = "x", help = "The car of the cdadr.", pure = true)
  public static int cadadr(Vm vm, int x) {
    return car(vm, cdadr(vm, x));
  }

  @Builtin(name = "caddar", args = "x", help = "The car of the cddar.", pure = true)
  public static int caddar(Vm vm, int x) {
    return car(vm, cddar(vm, x));
  }

  @Builtin(name = "cadddr", args = "x", help = "The car of the cdddr.", pure = true)
  public static int cadddr(Vm vm, int x) {
    return car(vm, cdddr(vm, x));
  }

  @Builtin(name = "cdaaar", args = "x", help = "The cdr of the caaar.", pure = true)
  public static int cdaaar(Vm vm, int x) {
    return cdr(vm, caaar(vm, x));
  }

  @Builtin(name = "cdaadr", args = "x", help = "The cdr of the caadr.", pure = true)
  public static int cdaadr(Vm vm, int x) {
    return cdr(vm, caadr(vm, x));
  }

  @Builtin(name = "cdadar", args = "x", help = "The cdr of the cadar.", pure = true)
  public static int cdadar(Vm vm, int x) {
    return cdr(vm, cadar(vm, x));
  }

  @Builtin(name = "cdaddr", args = "x", help = "The cdr of the caddr.", pure = true)
  public static int cdaddr(Vm vm, int x) {
    return cdr(vm, caddr(vm, x));
  }

  @Builtin(name = "cddaar", args = "x", help = "The cdr of the cdaar.", pure = true)
  public static int cddaar(Vm vm, int x) {
    return cdr(vm, cdaar(vm, x));
  }

  @Builtin(name = "cddadr", args = "x", help = "The cdr of the cdadr.", pure = true)
  public static int cddadr(Vm vm, int x) {
    return cdr(vm, cdadr(vm, x));
  }

  @Builtin(name = "cdddar", args = "x", help = "The cdr of the cddar.", pure = true)
  public static int cdddar(Vm vm, int x) {
    return cdr(vm, cddar(vm, x));
  }

  @Builtin(name = "cddddr", args = "x", help = "The cdr of the cdddr.", pure = true)
  public static int cddddr(Vm vm, int x) {
    return cdr(vm, cdddr(vm, x));
  }

  @Builtin(name = "first", args = "list", help = "The first element.", pure = true)
  public static int first(Vm vm, int list) {
    return car(vm, list);
  }

  @Builtin(name = "second", args = "list", help = "The second element.", pure = true)
  public static int second(Vm vm, int list) {
    return cadr(vm, list);
  }

  @Builtin(name = "third", args = "list", help = "The third element.", pure = true)
  public static int third(Vm vm, int list) {
    return caddr(vm, list);
  }

  @Builtin(name = "fourth", args = "list", help = "The fourth element.", pure = true)
  public static int fourth(Vm vm, int list) {
    return cadddr(vm, list);
  }

  @Builtin(name = "fifth", args = "list", help = "The fifth element.", pure = true)
  public static int fifth(Vm vm, int list) {
    return car(vm, cddddr(vm, list));
  }

  @Builtin(name = "sixth", args = "list", help = "The sixth element.", pure = true)
  public static int sixth(Vm vm, int list) {
    return cadr(vm, cddddr(vm, list));
  }

  @Builtin(name = "seventh", args = "list", help = "The seventh element.", pure = true)
  public static int seventh(Vm vm, int list) {
    return caddr(vm, cddddr(vm, list));
  }
}
