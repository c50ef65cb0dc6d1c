package utilisp.gc.fuzz;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * The operations that make objects. Each changes the model only after its last allocation, so that
 * the two still agree when a fixed heap runs out.
 */
final class ObjectBuilder {
  private static final int MAX_LENGTH = 700;
  private static final int MAX_CHAIN = 300;
  private static final int MAX_SPECIAL_CELLS = 4;

  /** Large enough that a meta-object's boundary tag may not fit in half a header. */
  private static final int MAX_META_WORDS = 9000;

  private static final Kind[] RAW_KINDS = {Kind.STRING, Kind.STRING, Kind.BIGNUM, Kind.FLONUM};
  private static final int[] DECOY_TAGS = {
    0, 0, Word.BOUND_TAG, Word.OBJECT_TAG, Word.MARKER_TAG, Word.FIXNUM_TAG
  };

  // As Lisp, the three ways to lengthen a chain and to make garbage.
  private static final List<String> CHAIN_LINKS =
      List.of("(cons x r%d)", "(cons r%d x)", "(reference (vector 2 (list nil x)) 0)");
  private static final List<String> GARBAGE =
      List.of("(cons r%d r%d)", "(symbol r%d)", "(vector (remainder n 23))");

  private final MirroredHeap mirror;
  private final Heap heap;
  private final Model model;

  ObjectBuilder(MirroredHeap mirror) {
    this.mirror = mirror;
    this.heap = mirror.heap;
    this.model = mirror.model;
  }

  void fixnum(Operation op) {
    int word = Word.fixnum(op.number() % 2 == 0 ? op.size(MAX_LENGTH) : op.number() * -37);
    mirror.saySet(op, "%d", Word.fixnumValue(word));
    mirror.set(op.target(), word, Node.immediate(word));
  }

  void nilOrT(Operation op) {
    boolean truth = op.number() % 2 == 1;
    mirror.saySet(op, truth ? "t" : "nil");
    mirror.set(op.target(), Word.bool(truth), truth ? model.truth : model.nil);
  }

  void cons(Operation op) {
    mirror.saySet(op, "(cons r%d r%d)", op.first(), op.second());
    int cons = heap.cons(mirror.word(op.first()), mirror.word(op.second()));
    mirror.set(op.target(), cons, Node.cons(mirror.node(op.first()), mirror.node(op.second())));
  }

  void consesInRoom(Operation op) {
    mirror.saySet(op, "(cons r%d (cons r%d r%2$d))", op.first(), op.second());
    boolean inRoom = heap.roomAfterConses(2) >= 0;
    int rest = mirror.word(op.second());
    int last = inRoom ? heap.consInRoom(rest, rest) : heap.cons(rest, rest);
    int list =
        inRoom
            ? heap.consInRoom(mirror.word(op.first()), last)
            : heap.cons(mirror.word(op.first()), last);
    Node second = mirror.node(op.second());
    mirror.set(op.target(), list, Node.cons(mirror.node(op.first()), Node.cons(second, second)));
  }

  void symbol(Operation op) {
    mirror.saySet(op, "(symbol r%d)", op.first());
    int symbol = heap.newSymbol(mirror.word(op.first()));
    mirror.set(op.target(), symbol, model.newSymbol(mirror.node(op.first())));
  }

  void raw(Operation op) {
    Kind kind = RAW_KINDS[op.second() % RAW_KINDS.length];
    int words =
        kind == Kind.FLONUM ? Format.FLONUM_FIELDS : Format.FIRST_BYTES + op.size(MAX_LENGTH);
    mirror.saySet(op, "(%%raw '%s %d)", kind.label(), words);
    int object = heap.allocate(kind, words);
    int[] bits = decoys(op, words);
    if (kind != Kind.FLONUM) {
      bits[Format.BYTE_COUNT] = (words - Format.FIRST_BYTES) * Word.BYTES;
    }
    finish(op, object, new Node(kind, List.of(), bits));
  }

  void vector(Operation op) {
    int length = op.size(MAX_LENGTH);
    mirror.saySet(op, "(vector %d)", length);
    finish(op, heap.newVector(length), new Node(Kind.VECTOR, nils(length)));
  }

  void array(Operation op) {
    int length = op.size(MAX_LENGTH);
    mirror.saySet(op, "(%%array %d)", length);
    finish(op, heap.allocate(Kind.ARRAY, length), new Node(Kind.ARRAY, nils(length)));
  }

  void stream(Operation op) {
    mirror.saySet(op, "(stream nil)");
    int stream = heap.allocate(Kind.STREAM, Format.STREAM_FIELDS);
    finish(op, stream, new Node(Kind.STREAM, nils(1), decoys(op, 1)));
  }

  void code(Operation op) {
    int quotes = op.size(MAX_CHAIN);
    mirror.saySet(op, "(%%code %d)", quotes);
    int code = heap.allocate(Kind.CODE, Format.CODE_FIRST_QUOTE + quotes);
    finish(op, code, new Node(Kind.CODE, nils(1 + quotes), decoys(op, 1)));
  }

  /** A property map with any number of special cells, and slots to spare that may lead anywhere. */
  void bareMap(Operation op) {
    int length = 1 + op.size(op.second() == 0 ? MAX_META_WORDS : MAX_CHAIN);
    mirror.saySet(op, "(%%property-map %d)", length);
    int map = heap.allocate(Kind.PROPERTY_MAP, length);
    Node node = new Node(Kind.PROPERTY_MAP, nils(length));
    addCount(map, node, op.first() % MAX_SPECIAL_CELLS);
    finish(op, map, node);
  }

  void bareLayout(Operation op) {
    int map = mirror.find(op.first(), node -> node.kind == Kind.PROPERTY_MAP);
    if (map >= 0) {
      int cells = fixnumAt(mirror.node(map), Format.MAP_SPECIAL_COUNT) + op.size(MAX_CHAIN);
      mirror.saySet(op, "(%%layout r%d %d)", map, cells);
      int layout = heap.allocate(Kind.LAYOUT, Format.LAYOUT_OVERFLOW_COUNT + 1 + op.second() % 4);
      Node node = new Node(Kind.LAYOUT, nils(heap.payloadWords(layout)));
      mirror.store(layout, node, node.fixedSlots++, map);
      addCount(layout, node, cells);
      addCount(layout, node, 0);
      finish(op, layout, node);
    }
  }

  void bareObject(Operation op) {
    int from = mirror.find(op.first(), node -> node.kind == Kind.LAYOUT);
    if (from >= 0) {
      Node layout = mirror.node(from);
      mirror.saySet(op, "(%%object-of-layout r%d)", from);
      int object = heap.newObject(mirror.word(from));
      int special = fixnumAt(layout.slots.get(Format.LAYOUT_MAP), Format.MAP_SPECIAL_COUNT);
      int cells = fixnumAt(layout, Format.LAYOUT_IN_OBJECT_COUNT);
      List<Node> slots = nils(Format.OBJECT_FIXED_FIELDS + cells - special);
      slots.set(Format.OBJECT_LAYOUT, layout);
      Node node = new Node(Kind.OBJECT, slots, decoys(op, special));
      node.fixedSlots = 1;
      finish(op, object, node);
    }
  }

  void reference(Operation op) {
    int from = mirror.find(op.first(), n -> n.kind == Kind.VECTOR && !n.slots.isEmpty());
    if (from >= 0) {
      int index = op.number() % mirror.node(from).slots.size();
      mirror.saySet(op, "(reference r%d %d)", from, index);
      int reference = heap.reference(mirror.word(from), index);
      mirror.set(op.target(), reference, mirror.node(from).reference(index));
    }
  }

  void chain(Operation op) {
    try (RootScope scope = heap.openScope()) {
      mirror.saySet(
          op,
          "(do ((x r%d " + CHAIN_LINKS.get(op.number() % 3) + ") (n %3$d (1- n))) ((zerop n) x))",
          op.first(),
          op.second(),
          op.number() / 3 % MAX_CHAIN);
      Root head = scope.hold(mirror.word(op.first()));
      Node node = mirror.node(op.first());
      Node side = mirror.node(op.second());
      for (int left = op.number() / 3 % MAX_CHAIN; left > 0; left--) {
        if (op.number() % 3 == 0) {
          head.set(heap.cons(head.get(), mirror.word(op.second())));
          node = Node.cons(node, side);
        } else if (op.number() % 3 == 1) {
          head.set(heap.cons(mirror.word(op.second()), head.get()));
          node = Node.cons(side, node);
        } else {
          int vector = heap.newVector(2);
          heap.setElement(vector, 1, head.get());
          head.set(heap.reference(vector, 0));
          node = new Node(Kind.VECTOR, List.of(model.nil, node)).reference(0);
        }
      }
      mirror.set(op.target(), head.get(), node);
    }
  }

  void fan(Operation op) {
    try (RootScope scope = heap.openScope()) {
      int length = op.number() % MAX_LENGTH;
      mirror.saySet(
          op,
          "(let ((v (vector %d))) (mapv v '(lambda (r) (setref r (cons r%d v)))) v)",
          length,
          op.first());
      Root vector = scope.hold(heap.newVector(length));
      Node node = new Node(Kind.VECTOR, List.of());
      for (int i = 0; i < length; i++) {
        int cons = heap.cons(mirror.word(op.first()), vector.get());
        heap.setElement(vector.get(), i, cons);
        node.slots.add(Node.cons(mirror.node(op.first()), node));
      }
      mirror.set(op.target(), vector.get(), node);
    }
  }

  void garbage(Operation op) {
    mirror.say(
        "(do ((n %d (1- n))) ((minusp n)) " + GARBAGE.get(op.second() % 3) + ")",
        op.size(MAX_CHAIN),
        op.first(),
        op.target());
    for (int left = op.size(MAX_CHAIN); left >= 0; left--) {
      switch (op.second() % 3) {
        case 0 -> heap.cons(mirror.word(op.first()), mirror.word(op.target()));
        case 1 -> heap.newSymbol(mirror.word(op.first()));
        default -> heap.newVector(left % 23);
      }
    }
  }

  /** Writes a new object's raw words, fills its end slots, and puts it in its register. */
  private void finish(Operation op, int object, Node node) {
    for (int i = 0; i < node.bits.length; i++) {
      heap.setRaw(object, SlotNumbering.rawOffset(node, i), node.bits[i]);
    }
    if (node.slots.size() > node.fixedSlots) {
      mirror.say("(%%set-end-slots r%d r%d r%d)", op.target(), op.first(), op.second());
      mirror.store(object, node, node.fixedSlots, op.first());
      mirror.store(object, node, node.slots.size() - 1, op.second());
    }
    mirror.set(op.target(), object, node);
  }

  /** Fills the next of a meta-object's fixed slots. */
  private void addCount(int object, Node node, int count) {
    heap.setSlot(object, node.fixedSlots, Word.fixnum(count));
    node.slots.set(node.fixedSlots++, Node.immediate(Word.fixnum(count)));
  }

  private static int fixnumAt(Node node, int index) {
    return Word.fixnumValue(node.slots.get(index).bits[0]);
  }

  private List<Node> nils(int count) {
    return new ArrayList<>(Collections.nCopies(count, model.nil));
  }

  /** Raw words that a careless collector would take for pointers, tags, links or marked cells. */
  private int[] decoys(Operation op, int count) {
    SplittableRandom random = new SplittableRandom(op.number());
    int[] bits = new int[count];
    for (int i = 0; i < count; i++) {
      int tag = DECOY_TAGS[random.nextInt(DECOY_TAGS.length)];
      bits[i] =
          switch (random.nextInt(4)) {
            case 0 -> mirror.word(random.nextInt(Model.REGISTERS));
            case 1 -> heap.memory()[Word.address(Word.T) + random.nextInt(Byte.MAX_VALUE)];
            case 2 -> tag | random.nextInt(heap.memory().length << Word.LOW_BITS);
            default -> random.nextInt();
          };
    }
    return bits;
  }
}
