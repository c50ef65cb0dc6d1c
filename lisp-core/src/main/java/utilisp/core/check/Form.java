package utilisp.core.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.Patterns;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/** An object in the confined Lisp's heap. It stays valid across collections. */
final class Form {
  /** Makes forms, each with a root of its own that lasts as long as the Lisp. */
  static final class Holder {
    private final Vm vm;
    private int[] roots = new int[0];
    private int used;

    Holder(Vm vm) {
      this.vm = vm;
    }

    Form hold(int word) {
      if (used == roots.length) {
        roots = vm.roots.newBlock("forms being checked", Roots.MAX_BLOCK_WORDS).words;
        used = 0;
      }
      roots[used] = word;
      return new Form(this, roots, used++);
    }
  }

  /** Ends the search of data that are circular, or shared many times over. */
  private static final int MOST_PARTS_SEARCHED = 1 << 20;

  private static final Limits SHOWN = new Limits(3, 6, 60);

  private final Holder holder;
  private final Heap heap;
  private final int[] roots;
  private final int index;

  private Form(Holder holder, int[] roots, int index) {
    this.holder = holder;
    this.heap = holder.vm.heap;
    this.roots = roots;
    this.index = index;
  }

  /** Stale after the next allocation. */
  int word() {
    return roots[index];
  }

  boolean isCons() {
    return heap.isCons(word());
  }

  boolean isSymbol() {
    return heap.isSymbol(word());
  }

  boolean isNil() {
    return word() == Word.NIL;
  }

  boolean isList() {
    return isCons() || isNil();
  }

  /** Whether this is a symbol other than {@code nil} and {@code t}. */
  boolean isVariable() {
    return Patterns.isVariable(heap, word());
  }

  boolean is(Kind kind) {
    return heap.is(kind, word());
  }

  boolean startsWith(Known head) {
    return isCons() && heap.car(word()) == holder.vm.symbol(head);
  }

  /** A symbol's name, a string's text, or how any other object prints. */
  String name() {
    if (isSymbol()) {
      return Boxes.text(heap, heap.name(word()));
    }
    return heap.isString(word()) ? Boxes.text(heap, word()) : toString();
  }

  Form car() {
    return holder.hold(heap.car(word()));
  }

  Form cdr() {
    return holder.hold(heap.cdr(word()));
  }

  /** None for an atom. A circular list gives each of its elements at least once. */
  List<Form> elements() {
    List<Form> elements = new ArrayList<>();
    int lagging = word();
    for (int rest = word(); heap.isCons(rest); ) {
      elements.add(holder.hold(heap.car(rest)));
      rest = heap.cdr(rest);
      lagging = elements.size() % 2 == 0 ? heap.cdr(lagging) : lagging;
      if (rest == lagging) {
        break;
      }
    }
    return elements;
  }

  /** What follows the {@link #elements}: {@code nil}, unless the list is dotted or circular. */
  Form tail() {
    int rest = word();
    for (int left = elements().size(); left > 0; left--) {
      rest = heap.cdr(rest);
    }
    return holder.hold(rest);
  }

  /** The x of {@code 'x} or {@code #'x}; null for any other form. */
  @Nullable Form quoted() {
    boolean quotes = startsWith(Known.QUOTE) || startsWith(Known.FUNCTION);
    return quotes && heap.isCons(heap.cdr(word())) ? holder.hold(heap.car(heap.cdr(word()))) : null;
  }

  /** The text of a string or of a quoted symbol; null for any other form. */
  @Nullable String constantName() {
    Form value = Objects.requireNonNullElse(quoted(), this);
    return value.is(Kind.STRING) || (value != this && value.isSymbol()) ? value.name() : null;
  }

  /** Whether this has the shape {@code (lambda parameters form...)}. */
  boolean isLambda() {
    return startsWith(Known.LAMBDA) && heap.isCons(heap.cdr(word()));
  }

  /** The names of all the symbols in this, at any depth, in vectors too. */
  Set<String> symbols() {
    Set<String> names = new HashSet<>();
    search(part -> {
      if (part != Word.NIL && heap.isSymbol(part)) {
        names.add(Boxes.text(heap, heap.name(part)));
      }
    });
    return names;
  }

  Set<String> strings() {
    Set<String> texts = new HashSet<>();
    search(part -> {
      if (heap.isString(part)) {
        texts.add(Boxes.text(heap, part));
      }
    });
    return texts;
  }

  /** The heads of the lists in this that are a symbol and nothing else, such as {@code (read)}. */
  Set<String> callsWithoutArguments() {
    Set<String> names = new HashSet<>();
    search(part -> {
      int call = heap.isCons(part) ? heap.car(part) : Word.NIL;
      if (heap.isCons(call) && heap.cdr(call) == Word.NIL && heap.isSymbol(heap.car(call))) {
        names.add(Boxes.text(heap, heap.name(heap.car(call))));
      }
    });
    return names;
  }

  /** The visitor must not allocate in the heap. */
  private void search(IntConsumer visitor) {
    Deque<Integer> waiting = new ArrayDeque<>(List.of(word()));
    for (int left = MOST_PARTS_SEARCHED; left > 0 && !waiting.isEmpty(); left--) {
      int part = waiting.pop();
      visitor.accept(part);
      if (heap.isCons(part)) {
        waiting.push(heap.cdr(part));
        waiting.push(heap.car(part));
      } else if (heap.isVector(part) && waiting.size() + heap.vectorLength(part) < left) {
        for (int i = 0; i < heap.vectorLength(part); i++) {
          waiting.push(heap.element(part, i));
        }
      }
    }
  }

  /** As messages show it, abbreviated. */
  @Override
  public String toString() {
    return Printer.text(holder.vm, word(), !isSymbol(), SHOWN);
  }
}
