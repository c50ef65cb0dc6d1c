package utilisp.repl.replay.story;

import org.jspecify.annotations.Nullable;

/** A word of the heap that is worth drawing, or a root. */
final class Cell {
  final int place;
  int word;
  WordMeaning meaning = WordMeaning.EMPTY;

  /** What the latest write replaced. */
  int previousWord;

  WordMeaning previous = WordMeaning.EMPTY;

  @Nullable SceneObject owner;
  int offset;

  /** Whether the owner has moved away or been freed. */
  boolean left;

  /** Null unless it is a root. */
  Story.@Nullable RootInfo root;

  /** For a root, where it led when the heap was last sound. */
  WordMeaning.@Nullable Edge rootEdge;

  Cell(int place, int word) {
    this.place = place;
    this.word = word;
  }

  /** The object that this word is a part of now. */
  @Nullable SceneObject resident() {
    return left ? null : owner;
  }

  WordMeaning.@Nullable Home home() {
    return owner == null ? null : new WordMeaning.Home(owner, offset);
  }

  boolean isSlot() {
    return root != null || (owner != null && owner.fields.get(offset).isSlot());
  }

  /** Where the program sees this word lead. */
  WordMeaning.@Nullable Edge edge() {
    return owner == null ? rootEdge : owner.edges[offset];
  }

  /** Whether the word here belongs in some other. */
  boolean isDisplaced() {
    return meaning.home() != null && !meaning.home().equals(home());
  }
}
