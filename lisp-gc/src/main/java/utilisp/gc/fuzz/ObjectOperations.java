package utilisp.gc.fuzz;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import utilisp.gc.Boxes;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.RootScope;
import utilisp.gc.object.ObjectStore;
import utilisp.gc.object.PropertyCache;

/** The operations on the objects that programs make, whose shapes change and die. */
final class ObjectOperations {
  /** Most operations use so few keys that objects share maps. */
  private static final int COMMON_KEYS = 5;

  private final MirroredHeap mirror;
  private final Heap heap;
  private final ObjectStore objects;
  private final Model model;
  private final PropertyCache[] caches = new PropertyCache[COMMON_KEYS];

  ObjectOperations(MirroredHeap mirror) {
    this.mirror = mirror;
    this.heap = mirror.heap;
    this.objects = mirror.objects;
    this.model = mirror.model;
    for (int i = 0; i < caches.length; i++) {
      caches[i] = objects.newCache();
    }
  }

  void object(Operation op) {
    Node prototype = mirror.node(op.first());
    if (prototype.isProgramObject()) {
      mirror.saySet(op, "(make-object r%d)", op.first());
      mirror.set(op.target(), objects.newObject(mirror.word(op.first())), newNode(prototype));
      return;
    }
    Node node = newNode(model.nil);
    try (RootScope scope = heap.openScope()) {
      int firstCell = heap.roots.top;
      int pairs = op.size(Model.KEYS);
      mirror.saySet(
          op,
          "(object%s)",
          IntStream.range(0, pairs)
              .mapToObj(pair ->
                  " 'k" + (op.second() + pair * op.first()) % Model.KEYS + " r" + op.second())
              .collect(Collectors.joining()));
      for (int pair = 0; pair < pairs; pair++) {
        int key = key(op.second() + pair * op.first());
        scope.hold(mirror.keys.words[key]);
        scope.hold(mirror.word(op.second()));
        node.links.put(model.keys[key], new Association(model.keys[key], mirror.node(op.second())));
      }
      mirror.set(op.target(), objects.newObjectOf(firstCell, pairs), node);
    }
  }

  /** Sets one property or, now and then, many. */
  void setProperty(Operation op) {
    int into = mirror.find(op.target(), Node::isProgramObject);
    int count = op.second() == 0 ? op.number() % (Model.KEYS + 1) : 1;
    for (int i = 0; into >= 0 && i < count; i++) {
      mirror.say("(object-set r%d 'k%d r%d)", into, (choice(op) + i) % Model.KEYS, op.first());
      int key = key(choice(op) + i);
      cache(key).set(mirror.word(into), mirror.keys.words[key], mirror.word(op.first()));
      Association property = new Association(model.keys[key], mirror.node(op.first()));
      mirror.node(into).links.put(model.keys[key], property);
    }
  }

  void getProperty(Operation op) {
    int from = mirror.find(op.first(), Node::isProgramObject);
    if (from < 0) {
      return;
    }
    mirror.saySet(op, "(object-get r%d 'k%d)", from, choice(op));
    int key = key(choice(op));
    Node holder = mirror.node(from);
    while (holder != model.nil && !holder.links.containsKey(model.keys[key])) {
      holder = holder.slots.get(0);
    }
    Association property = holder.links.get(model.keys[key]);
    int value =
        op.second() == 0
            ? objects.get(mirror.word(from), mirror.keys.words[key])
            : cache(key).get(mirror.word(from), mirror.keys.words[key]);
    mirror.set(op.target(), value, property == null ? model.nil : property.value());
  }

  void deleteProperty(Operation op) {
    int from = mirror.find(op.target(), Node::isProgramObject);
    if (from < 0) {
      return;
    }
    mirror.say("(object-delete r%d 'k%d)", from, choice(op));
    int key = key(choice(op));
    Node node = mirror.node(from);
    try {
      boolean deleted = objects.delete(mirror.word(from), mirror.keys.words[key]);
      if (deleted != (node.links.remove(model.keys[key]) != null)) {
        throw new Mismatch("an object " + (deleted ? "gained" : "lost") + " a property");
      }
    } catch (OutOfSpaceException e) {
      if (!objects.has(mirror.word(from), mirror.keys.words[key])) {
        node.links.remove(model.keys[key]);
      }
      throw e;
    }
  }

  private static Node newNode(Node prototype) {
    Node node = new Node(Kind.OBJECT, List.of(prototype));
    node.fixedSlots = 1;
    node.managed = true;
    return node;
  }

  private static int choice(Operation op) {
    return op.number() / 4 % (op.number() % 4 == 0 ? Model.KEYS : COMMON_KEYS);
  }

  private PropertyCache cache(int key) {
    return caches[key % caches.length];
  }

  /** The index of a key, which is made if need be. Some share a name, and so a fingerprint. */
  private int key(int number) {
    int key = number % Model.KEYS;
    if (model.keys[key] == model.nil) {
      int symbol = heap.newSymbol(Boxes.newString(heap, new byte[] {(byte) (key / 2)}));
      int[] bits = {1, heap.raw(heap.name(symbol), Format.FIRST_BYTES)};
      mirror.keys.words[key] = symbol;
      model.keys[key] = model.newSymbol(new Node(Kind.STRING, List.of(), bits));
    }
    return key;
  }
}
