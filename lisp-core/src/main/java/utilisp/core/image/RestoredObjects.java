package utilisp.core.image;

import java.util.ArrayList;
import java.util.List;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.RootBlock;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * The objects that loading has made, by number, and the checked reading of values that refer to
 * them. They are held in roots, so an image needs no more heap than its session did.
 */
final class RestoredObjects implements AutoCloseable {
  private static final int BLOCK = Roots.MAX_BLOCK_WORDS;

  private final Heap heap;
  private final List<RootBlock> blocks = new ArrayList<>();
  private int count;

  RestoredObjects(Heap heap) {
    this.heap = heap;
  }

  void add(int word) {
    if (count % BLOCK == 0) {
      blocks.add(heap.roots.newBlock("image", BLOCK));
    }
    set(count++, word);
  }

  int get(int number) {
    return blocks.get(number / BLOCK).words[number % BLOCK];
  }

  void set(int number, int word) {
    blocks.get(number / BLOCK).words[number % BLOCK] = word;
  }

  /** The object that the current record describes. */
  int self(RecordReader in) {
    return get(in.objectNumber());
  }

  /** The word for an item: a value, or a special form's marker. */
  int word(RecordReader in, int item) throws ImageException {
    if (Item.isObject(item) && Item.objectNumber(item) < count) {
      return get(Item.objectNumber(item));
    }
    if (Item.isFixnum(item) && Word.fitsFixnum(Item.fixnumValue(item))) {
      return Word.fixnum(Item.fixnumValue(item));
    }
    throw in.fault("refers to nothing");
  }

  int value(RecordReader in, int item) throws ImageException {
    int word = word(in, item);
    if (Word.isMarker(word)) {
      throw in.fault("has something other than a value");
    }
    return word;
  }

  int nextValue(RecordReader in) throws ImageException {
    return value(in, in.item());
  }

  int next(RecordReader in, Kind kind) throws ImageException {
    int value = nextValue(in);
    if (heap.kindOf(value) != kind) {
      throw in.fault("has a " + heap.kindOf(value).label() + " in place of a " + kind.label());
    }
    return value;
  }

  @Override
  public void close() {
    for (RootBlock block : blocks) {
      heap.roots.release(block);
    }
  }
}
