package utilisp.core.source;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.RootBlock;
import utilisp.gc.Word;

/** The latest load of a file: its text, and what it takes to load it in the same way again. */
public final class LoadedFile {
  private static final int READTABLE = 0;
  private static final int MACROTABLE = 1;

  private final Vm vm;
  private final SourceText text;
  private final boolean script;
  private final boolean privately;

  /** Weak roots of the read tables, if they were not the default ones. */
  private final @Nullable RootBlock tables;

  /** Notes the read tables as they are bound. A file is loaded privately by package-load. */
  public LoadedFile(Vm vm, SourceText text, boolean script, boolean privately) {
    this.vm = vm;
    this.text = text;
    this.script = script;
    this.privately = privately;
    int readtable = vm.valueOrNil(Known.READTABLE);
    int macrotable = vm.valueOrNil(Known.MACROTABLE);
    if (readtable == vm.valueOrNil(Known.DEFAULT_READTABLE)
        && macrotable == vm.valueOrNil(Known.DEFAULT_MACROTABLE)) {
      tables = null;
    } else {
      tables = vm.roots.newWeakBlock("read tables of a file", 2);
      tables.words[READTABLE] = readtable;
      tables.words[MACROTABLE] = macrotable;
    }
  }

  public SourceText text() {
    return text;
  }

  /** Whether it is the script that the process was started on. */
  public boolean isScript() {
    return script;
  }

  public boolean wasLoadedPrivately() {
    return privately;
  }

  /** {@code Word.ABSENT} for the default, which also stands in for a table that has died. */
  public int readtable() {
    return table(READTABLE);
  }

  public int macrotable() {
    return table(MACROTABLE);
  }

  private int table(int index) {
    int table = tables == null ? Word.CLEARED : vm.heap.readWeak(tables.words, index);
    return table == Word.CLEARED ? Word.ABSENT : table;
  }

  void release() {
    if (tables != null) {
      vm.roots.release(tables);
    }
  }
}
