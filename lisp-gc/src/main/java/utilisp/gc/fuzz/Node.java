package utilisp.gc.fuzz;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The model of one value. Two nodes are the same Java object when their words are equal. */
final class Node {
  final Kind kind;

  /** The strong pointers. A reference has its vector, a program's object its prototype. */
  final List<Node> slots = new ArrayList<>();

  /** The raw words: a fixnum's or a marker's own word, a reference's index. */
  final int[] bits;

  /** A table's entries and an object's properties, in order; a weak object's one link. */
  final Map<Object, Association> links = new LinkedHashMap<>();

  /** Whether the links leave their keys to die. */
  boolean weak;

  /** Whether this is a table or an object whose cells are its own package's business. */
  boolean managed;

  /** How many leading slots no operation may change. */
  int fixedSlots;

  /** For a vector, the references made to its elements. */
  @Nullable Node[] references = new Node[0];

  Node(Kind kind, List<Node> slots, int... bits) {
    this.kind = kind;
    this.slots.addAll(slots);
    this.bits = bits;
  }

  /** A fixnum or a marker. */
  static Node immediate(int word) {
    return new Node(Kind.FIXNUM, List.of(), word);
  }

  static Node cons(Node car, Node cdr) {
    return new Node(Kind.CONS, List.of(car, cdr));
  }

  /** Makes this the weak cons or the ephemeron of a link. */
  Node holding(Association link) {
    weak = true;
    links.put(link, link);
    return this;
  }

  Association link() {
    return links.values().iterator().next();
  }

  boolean isProgramObject() {
    return kind == Kind.OBJECT && managed;
  }

  boolean isImmediate() {
    return kind == Kind.FIXNUM;
  }

  boolean isMarker() {
    return isImmediate() && Word.isMarker(bits[0]);
  }

  /** The one reference to an element of this vector. */
  Node reference(int index) {
    if (references.length == 0) {
      references = new Node[slots.size()];
    }
    Node reference = references[index];
    if (reference == null) {
      reference = new Node(Kind.REFERENCE, List.of(this), index);
      references[index] = reference;
    }
    return reference;
  }

  @Override
  public String toString() {
    String article = "aeiou".indexOf(kind.label().charAt(0)) < 0 ? "a " : "an ";
    return isImmediate() ? String.format("the word %08x", bits[0]) : article + kind.label();
  }
}
