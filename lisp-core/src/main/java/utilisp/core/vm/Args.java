package utilisp.core.vm;

import utilisp.gc.Roots;
import utilisp.gc.Word;

/** The arguments of a built-in, in root slots: reading one again is safe after an allocation. */
public final class Args {
  private final Roots roots;
  private final int base;
  private final int count;

  public Args(Roots roots, int base, int count) {
    this.roots = roots;
    this.base = base;
    this.count = count;
  }

  public int count() {
    return count;
  }

  /** Where the arguments begin on the root stack. */
  public int firstCell() {
    return base;
  }

  /** The argument, or {@link Word#ABSENT} past the last. */
  public int get(int index) {
    return index < count ? roots.stack[base + index] : Word.ABSENT;
  }

  /** The slots are the built-in's own, and may hold its working values. */
  public void set(int index, int word) {
    roots.stack[base + index] = word;
  }
}
