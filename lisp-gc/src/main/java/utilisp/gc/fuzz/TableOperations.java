package utilisp.gc.fuzz;

import java.util.Arrays;
import java.util.List;
import utilisp.gc.Boxes;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.table.Equivalence;
import utilisp.gc.table.KeyHash;
import utilisp.gc.table.TableKind;
import utilisp.gc.table.Tables;

/** The operations on tables of the three kinds. */
final class TableOperations {
  private static final int MAX_FRESH_KEYS = 100;

  /** An {@code equal} that looks into strings alone, which no operation changes. */
  record SameStrings(Heap heap) implements Equivalence {
    @Override
    public boolean same(int first, int second) {
      return heap.isString(first)
          && heap.isString(second)
          && Arrays.equals(Boxes.bytes(heap, first), Boxes.bytes(heap, second));
    }

    @Override
    public void digest(int key, KeyHash hash) {
      if (heap.isString(key)) {
        hash.addPayload(key);
      } else {
        hash.addIdentity(key);
      }
    }
  }

  private final MirroredHeap mirror;
  private final Tables tables;

  TableOperations(MirroredHeap mirror) {
    this.mirror = mirror;
    this.tables = mirror.tables;
  }

  void table(Operation op) {
    TableKind kind = TableKind.values()[op.number() % TableKind.values().length];
    mirror.saySet(op, "(make-table '%s)", kind.label());
    Node node = new Node(Kind.TABLE, List.of());
    node.managed = true;
    node.weak = kind == TableKind.WEAK;
    mirror.set(op.target(), tables.newTable(kind), node);
  }

  void put(Operation op) {
    int table = findTable(op.target());
    int key = findKey(op.first());
    if (table >= 0 && key >= 0) {
      mirror.say("(table-put r%d r%d r%d)", table, key, op.second());
      put(table, mirror.word(key), mirror.node(key), op.second());
    }
  }

  /** Adds entries whose keys nothing else holds. */
  void putFresh(Operation op) {
    int table = findTable(op.target());
    for (int left = op.size(MAX_FRESH_KEYS); table >= 0 && left >= 0; left--) {
      mirror.say("(table-put r%d (list r%d) r%d)", table, op.first(), op.second());
      int key = mirror.heap.cons(mirror.word(op.first()), Word.NIL);
      put(table, key, Node.cons(mirror.node(op.first()), mirror.model.nil), op.second());
    }
  }

  void get(Operation op) {
    int table = findTable(op.second());
    int key = findKey(op.first());
    if (table >= 0 && key >= 0) {
      mirror.saySet(op, "(table-get r%d r%d r%d)", table, key, op.target());
      Association entry = mirror.node(table).links.get(nameOf(table, mirror.node(key)));
      int value = tables.get(mirror.word(table), mirror.word(key), Word.ABSENT);
      if (entry == null && value != Word.ABSENT) {
        throw new Mismatch("a table has " + mirror.node(key) + " that was never put in it");
      }
      if (entry != null && entry.observe(value == Word.ABSENT)) {
        mirror.set(op.target(), value, entry.value());
      }
    }
  }

  void remove(Operation op) {
    int table = findTable(op.target());
    int key = findKey(op.first());
    if (table >= 0 && key >= 0) {
      mirror.say("(table-remove r%d r%d)", table, key);
      Association entry = mirror.node(table).links.remove(nameOf(table, mirror.node(key)));
      boolean removed = tables.remove(mirror.word(table), mirror.word(key));
      if (entry != null) {
        entry.observe(!removed);
      } else if (removed) {
        throw new Mismatch("a table had " + mirror.node(key) + " that was never put in it");
      }
    }
  }

  private void put(int table, int keyWord, Node key, int value) {
    Node node = mirror.node(table);
    Object name = nameOf(table, key);
    Association entry = node.links.get(name);
    if (entry != null
        && !entry.observe(tables.get(mirror.word(table), keyWord, Word.ABSENT) == Word.ABSENT)) {
      node.links.remove(name);
      entry = null;
    }
    tables.put(mirror.word(table), keyWord, mirror.word(value));
    if (entry != null) {
      entry.dependents.set(0, mirror.node(value));
    } else if (node.weak) {
      node.links.put(name, mirror.model.newWeakLink(key, mirror.node(value)));
    } else {
      node.links.put(name, new Association(key, mirror.node(value)));
    }
  }

  /** A Java value that is equal for keys that the table takes for the same. */
  private Object nameOf(int table, Node key) {
    boolean byContent =
        key.kind == Kind.STRING && tables.kind(mirror.word(table)) == TableKind.EQUAL;
    return key.isImmediate() || byContent ? key.kind + Arrays.toString(key.bits) : key;
  }

  private int findTable(int register) {
    return mirror.find(register, node -> node.kind == Kind.TABLE);
  }

  /**
   * A bare object has no identity to be hashed by, and a reference can be alive without a
   * comparison meeting it.
   */
  private int findKey(int register) {
    return mirror.find(
        register, node -> node.kind == Kind.OBJECT ? node.managed : node.kind != Kind.REFERENCE);
  }
}
