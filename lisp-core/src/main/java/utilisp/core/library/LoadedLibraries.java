package utilisp.core.library;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.list.Searching;
import utilisp.core.vm.Global;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * What {@code require} has loaded. It is a list in the heap, so that images keep it.
 *
 * <p>An entry is {@code (name . file)}: the file's real path as a URI, which any bytes survive, or
 * {@code nil} for a bundled library. An image from release 1.0 has bare names instead. Their files
 * are unknown, so such a name counts as loaded wherever it leads.
 */
final class LoadedLibraries {
  private record Entry(String name, @Nullable String uri, boolean bare) {}

  private final Vm vm;
  private final Heap heap;

  LoadedLibraries(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  boolean hasName(String name) {
    for (Entry entry : entries()) {
      if (entry.name().equals(name)) {
        return true;
      }
    }
    return false;
  }

  boolean hasBundled(String name) {
    String file = LibrarySearch.bundledFile(name);
    for (Entry entry : entries()) {
      if (entry.uri() == null && Objects.equals(LibrarySearch.bundledFile(entry.name()), file)) {
        return true;
      }
    }
    return false;
  }

  /** Whether this file is loaded. If so, the name that led to it is loaded from now on. */
  boolean hasFile(String name, Path real) {
    for (Entry entry : entries()) {
      if ((entry.bare() && entry.name().equals(name)) || isSameFile(fileOf(entry), real)) {
        if (!hasName(name)) {
          add(name, real);
        }
        return true;
      }
    }
    return false;
  }

  /** Returns the new entry. */
  int add(String name, @Nullable Path real) {
    heap.push(Boxes.newString(heap, name));
    int file = real == null ? Word.NIL : Boxes.newString(heap, real.toUri().toString());
    int entry = heap.cons(heap.pop(), file);
    vm.setGlobal(Global.REQUIRED, heap.cons(entry, vm.global(Global.REQUIRED)));
    return heap.car(vm.global(Global.REQUIRED));
  }

  /** Takes out an entry, with those of its file's other names. Nothing is allocated. */
  void remove(int entry) {
    String uri = textOrNull(heap.cdr(entry));
    for (int rest = vm.global(Global.REQUIRED); heap.isCons(rest); rest = heap.cdr(rest)) {
      int other = heap.car(rest);
      if (other == entry
          || (uri != null && heap.isCons(other) && uri.equals(textOrNull(heap.cdr(other))))) {
        heap.setCar(rest, Word.NIL);
      }
    }
    vm.setGlobal(
        Global.REQUIRED, Searching.delq(vm, Word.NIL, vm.global(Global.REQUIRED), Word.ABSENT));
  }

  private @Nullable Path fileOf(Entry entry) {
    if (entry.bare()) {
      LibrarySearch.Found found = new LibrarySearch(vm, entry.name()).find();
      return found == null ? null : found.real();
    }
    try {
      return entry.uri() == null ? null : Path.of(URI.create(entry.uri()));
    } catch (IllegalArgumentException _) {
      return null; // The image comes from another kind of system.
    }
  }

  /** Hard links have different real paths. */
  private static boolean isSameFile(@Nullable Path known, Path real) {
    try {
      return known != null && Files.isSameFile(known, real);
    } catch (IOException _) {
      return false;
    }
  }

  private List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    for (int rest = vm.global(Global.REQUIRED); heap.isCons(rest); rest = heap.cdr(rest)) {
      vm.safePoints.checkInterrupt();
      int entry = heap.car(rest);
      boolean bare = !heap.isCons(entry);
      String name = textOrNull(bare ? entry : heap.car(entry));
      if (name != null) {
        entries.add(new Entry(name, bare ? null : textOrNull(heap.cdr(entry)), bare));
      }
    }
    return entries;
  }

  private @Nullable String textOrNull(int x) {
    return heap.isString(x) ? Boxes.text(heap, x) : null;
  }
}
