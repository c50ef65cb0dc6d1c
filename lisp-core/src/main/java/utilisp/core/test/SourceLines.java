package utilisp.core.test;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import utilisp.core.read.ListListener;
import utilisp.core.vm.HeapUser;
import utilisp.core.vm.SourcePlace;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.RootBlock;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * Remembers where each call was read. A call is known by its list of argument forms, since that is
 * what a macro gets. The lists are held by weak roots, so a test sees the heap that it would see
 * without them.
 */
final class SourceLines extends HeapUser implements ListListener {
  private static final int PAGE_CALLS = Roots.MAX_BLOCK_WORDS;

  private record Page(RootBlock calls, List<SourcePlace> places) {}

  private final List<Page> pages = new ArrayList<>();

  SourceLines(Vm vm) {
    super(vm);
  }

  @Override
  public void listRead(int list, SourcePlace place) {
    if (!heap.isCons(list) || !heap.isSymbol(heap.car(list))) {
      return;
    }
    if (pages.isEmpty() || pages.get(pages.size() - 1).places().size() == PAGE_CALLS) {
      RootBlock calls = heap.roots.newWeakBlock("source lines", PAGE_CALLS);
      pages.add(new Page(calls, new ArrayList<>()));
    }
    Page page = pages.get(pages.size() - 1);
    page.calls().words[page.places().size()] = keyOf(heap, list);
    page.places().add(place);
  }

  /** The argument forms, or the call itself if it has none. */
  static int keyOf(Heap heap, int call) {
    return heap.isCons(heap.cdr(call)) ? heap.cdr(call) : call;
  }

  /** The place of each call, by its {@link #keyOf key}. It is stale after the next allocation. */
  Map<Integer, SourcePlace> index() {
    Map<Integer, SourcePlace> places = new HashMap<>();
    for (Page page : pages) {
      int[] calls = page.calls().words;
      for (int i = 0; i < page.places().size(); i++) {
        if (calls[i] != Word.CLEARED) {
          places.put(heap.readWeak(calls, i), page.places().get(i));
        }
      }
    }
    return places;
  }
}
