package utilisp.core.read;

import utilisp.core.list.Lists;
import utilisp.core.vm.Global;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Turns a template into the form that builds it.
 *
 * <p>A comma reads as {@code (MARK form)}, where the mark is an uninterned symbol. A backquote
 * expands as soon as its template is read, and uses up the outermost marks; any inside their forms
 * are left for the next backquote out.
 */
final class Backquote {
  /** The expansion of a part without commas, which stands for itself. */
  private static final int CONSTANT = Word.ABSENT;

  /** A longer run of elements is not worth the depth of a nest of {@code cons} calls. */
  private static final int MOST_NESTED = 32;

  private final Vm vm;
  private final Heap heap;

  private Backquote(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  static void install(Vm vm) {
    vm.setGlobal(Global.COMMA, vm.heap.newSymbol(Boxes.newString(vm.heap, ",")));
    vm.setGlobal(Global.COMMA_AT, vm.heap.newSymbol(Boxes.newString(vm.heap, ",@")));
  }

  static int read(Reader reader) {
    return new Backquote(reader.vm).formFor(reader.readObject());
  }

  static int readComma(Reader reader) {
    boolean splices = reader.scanner.peek() == '@';
    if (splices) {
      reader.scanner.next();
    }
    int form = reader.readObject();
    return reader.vm.list(reader.vm.global(splices ? Global.COMMA_AT : Global.COMMA), form);
  }

  private int formFor(int template) {
    heap.push(template);
    int form = expand(template);
    int moved = heap.pop();
    return form == CONSTANT ? quoted(moved) : form;
  }

  private int quoted(int x) {
    boolean standsForItself = x == Word.NIL || !(heap.isCons(x) || heap.isSymbol(x));
    return standsForItself ? x : vm.list(vm.symbol(Known.QUOTE), x);
  }

  private boolean isMarked(int x, Global mark) {
    return heap.isCons(x) && heap.car(x) == vm.global(mark) && heap.isCons(heap.cdr(x));
  }

  private boolean isUnquoted(int x) {
    return isMarked(x, Global.COMMA) || isMarked(x, Global.COMMA_AT);
  }

  /** Whether an outer backquote will put any number of forms in the place of this one. */
  private boolean isPlural(int form) {
    while (isMarked(form, Global.COMMA)) {
      form = heap.car(heap.cdr(form));
    }
    return isMarked(form, Global.COMMA_AT);
  }

  private int expand(int template) {
    if (isUnquoted(template)) {
      return heap.car(heap.cdr(template));
    }
    if (!heap.isCons(template)) {
      return CONSTANT;
    }
    try (RootScope scope = heap.openScope()) {
      return new ListExpansion(scope, template).expand();
    }
  }

  /**
   * Makes {@code (append (list a b) (append splice (cons c tail)))}, or as little of it as will do.
   * Many programs define an {@code append} of their own, which takes just two lists, and a {@code
   * list*} that means something else altogether.
   */
  private final class ListExpansion {
    private final Root rest;

    /** The first cell whose element has no form yet; from there to {@link #rest} is constant. */
    private final Root pending;

    /** The forms of the elements since the last splice, last first. */
    private final Root run;

    /** The forms of the lists that come before the run, last first. */
    private final Root appended;

    private final Root form;
    private boolean constant = true;

    ListExpansion(RootScope scope, int template) {
      rest = scope.hold(template);
      pending = scope.hold(template);
      run = scope.hold(Word.NIL);
      form = scope.hold(Word.NIL);
      appended = scope.hold(Word.NIL);
    }

    int expand() {
      for (; heap.isCons(rest.get()) && !isUnquoted(rest.get()); rest.set(heap.cdr(rest.get()))) {
        vm.safePoints.checkInterrupt();
        boolean splices = isMarked(heap.car(rest.get()), Global.COMMA_AT);
        form.set(Backquote.this.expand(heap.car(rest.get())));
        if (form.get() == CONSTANT) {
          continue;
        }
        catchUp();
        if (isPlural(form.get())) {
          Known joiner = splices ? Known.APPEND : Known.LIST;
          form.set(vm.list(vm.symbol(joiner), form.get()));
          splices = true;
        }
        if (splices && heap.cdr(rest.get()) == Word.NIL) {
          return finish(form.get());
        }
        add(splices);
        pending.set(heap.cdr(rest.get()));
      }
      if (constant && !isUnquoted(rest.get())) {
        return CONSTANT;
      }
      catchUp();
      return finish(formFor(rest.get()));
    }

    private void catchUp() {
      constant = false;
      for (; pending.get() != rest.get(); pending.set(heap.cdr(pending.get()))) {
        int element = quoted(heap.car(pending.get()));
        run.set(heap.cons(element, run.get()));
      }
    }

    private void add(boolean splices) {
      if (!splices) {
        run.set(heap.cons(form.get(), run.get()));
        return;
      }
      if (run.get() != Word.NIL) {
        int list = takeRun(Word.NIL);
        appended.set(heap.cons(list, appended.get()));
      }
      appended.set(heap.cons(form.get(), appended.get()));
    }

    private int finish(int tail) {
      if (isPlural(tail)) {
        tail = vm.list(vm.symbol(Known.APPEND), tail);
      }
      int whole = run.get() == Word.NIL ? tail : takeRun(tail);
      for (; appended.get() != Word.NIL; appended.set(heap.cdr(appended.get()))) {
        whole = vm.list(vm.symbol(Known.APPEND), heap.car(appended.get()), whole);
      }
      return whole;
    }

    /** The call that puts the run's values before the value of {@code tail}. */
    private int takeRun(int tail) {
      try (RootScope scope = heap.openScope()) {
        return takeRun(scope.hold(tail));
      }
    }

    private int takeRun(Root tail) {
      if (tail.get() != Word.NIL && Word.fixnumValue(Lists.length(vm, run.get())) <= MOST_NESTED) {
        for (; run.get() != Word.NIL; run.set(heap.cdr(run.get()))) {
          tail.set(vm.list(vm.symbol(Known.CONS), heap.car(run.get()), tail.get()));
        }
        return tail.get();
      }
      int forms = Word.NIL;
      for (; run.get() != Word.NIL; run.set(heap.cdr(run.get()))) {
        forms = heap.cons(heap.car(run.get()), forms);
      }
      int list = heap.cons(vm.symbol(Known.LIST), forms);
      return tail.get() == Word.NIL ? list : vm.list(vm.symbol(Known.APPEND), list, tail.get());
    }
  }
}
