package utilisp.core.test;

import org.jspecify.annotations.Nullable;
import utilisp.core.source.SourceText;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootBlock;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * What the latest load of a file has laid down for its later tests. A fixture is a list of forms.
 * The lists of them are replaced and never changed, so a test keeps those that it began with.
 */
final class Fixtures {
  /** Stops a runaway loop before it fills the heap, which would fail every later test. */
  private static final int MAX_FIXTURES = 1000;

  private static final int BEFORE = 0;
  private static final int AFTER = 1;

  private final Vm vm;
  private final Heap heap;
  private final RootBlock lists;
  private @Nullable SourceText load;
  private int count;

  /** Set by a {@code skip-test} outside any test. */
  @Nullable String skipReason;

  Fixtures(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.lists = vm.roots.newBlock("before-each and after-each", 2);
  }

  /** Forgets what any other load of the file has laid down. */
  @SuppressWarnings("ReferenceEquality") // Each load has a text of its own.
  void keepOnlyThoseOf(@Nullable SourceText latest) {
    if (load != latest) {
      load = latest;
      lists.words[BEFORE] = Word.NIL;
      lists.words[AFTER] = Word.NIL;
      count = 0;
      skipReason = null;
    }
  }

  void addBefore(int forms) {
    countOneMore();
    try (RootScope scope = heap.openScope()) {
      Root last = scope.hold(forms);
      ListBuilder all = new ListBuilder(heap, scope);
      for (Root rest = scope.hold(before()); rest.get() != Word.NIL; ) {
        all.add(heap.car(rest.get()));
        rest.set(heap.cdr(rest.get()));
      }
      all.add(last.get());
      lists.words[BEFORE] = all.list();
    }
  }

  void addAfter(int forms) {
    countOneMore();
    int all = heap.cons(forms, after());
    lists.words[AFTER] = all;
  }

  /** In the order in which they were given. */
  int before() {
    return lists.words[BEFORE];
  }

  /** The last given comes first, so that it is undone before what it was built on. */
  int after() {
    return lists.words[AFTER];
  }

  private void countOneMore() {
    if (count == MAX_FIXTURES) {
      throw vm.errors.exhausted(
          "a file may have at most " + MAX_FIXTURES + " uses of before-each and after-each");
    }
    count++;
  }
}
