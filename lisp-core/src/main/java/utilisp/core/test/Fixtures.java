package utilisp.core.test;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;

/** What one load of a file has laid down for its later tests. */
final class Fixtures {
  /** Each block is one root: a list of forms. */
  private final List<RootBlock> before = new ArrayList<>();

  private final List<RootBlock> after = new ArrayList<>();

  /** Set by a {@code skip-test} outside any test. */
  @Nullable String skipReason;

  void addBefore(Heap heap, int forms) {
    before.add(hold(heap, "before-each", forms));
  }

  void addAfter(Heap heap, int forms) {
    after.add(0, hold(heap, "after-each", forms));
  }

  /** In the order in which they were given. */
  List<RootBlock> before() {
    return List.copyOf(before);
  }

  /** The last given comes first, so that it is undone before what it was built on. */
  List<RootBlock> after() {
    return List.copyOf(after);
  }

  private static RootBlock hold(Heap heap, String name, int forms) {
    RootBlock block = heap.roots.newBlock(name, 1);
    block.words[0] = forms;
    return block;
  }
}
