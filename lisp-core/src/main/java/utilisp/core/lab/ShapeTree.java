package utilisp.core.lab;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import utilisp.core.vm.Vm;
import utilisp.gc.Format;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;
import utilisp.gc.object.ShapeFormat;

/** The answer of {@code (shapes)}: the property maps of the live objects, each under its parent. */
final class ShapeTree {
  private static final int MOST_ROWS = 400;
  private static final Comparator<Node> FULLEST_FIRST =
      Comparator.<Node>comparingLong(node -> -node.objectsHereAndBelow)
          .thenComparing(node -> node.label);

  /** One property map. */
  private static final class Node {
    final String label;
    final List<Node> children = new ArrayList<>();
    final Set<Integer> cellCounts = new TreeSet<>();
    long objects;
    long words;
    long objectsHereAndBelow;
    String example = "";

    Node(String label) {
      this.label = label;
    }
  }

  /** The live objects of one layout, which are all of one size. */
  private static final class Instances {
    final int firstVisit;
    long count;

    Instances(int firstVisit) {
      this.firstVisit = firstVisit;
    }
  }

  private final Vm vm;
  private final Heap heap;
  private final Node empty = new Node("no keys");
  private final Node dictionaries = new Node("dictionaries");
  private final Map<Integer, Node> nodes = new HashMap<>();
  private final TextTable table = new TextTable("lrrll");
  private int rows;

  private ShapeTree(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  static String describe(Vm vm) {
    return new ShapeTree(vm).describe();
  }

  private String describe() {
    Reachability reached = Reachability.fromRoots(heap);
    Map<Integer, Instances> byLayout = new LinkedHashMap<>();
    for (int visit = 0; visit < reached.count(); visit++) {
      int object = reached.object(visit);
      if (heap.kindOf(object) == Kind.OBJECT) {
        int first = visit;
        int layout = heap.resolve(heap.raw(object, Format.OBJECT_LAYOUT));
        byLayout.computeIfAbsent(layout, _ -> new Instances(first)).count++;
      }
    }
    if (byLayout.isEmpty()) {
      return "No object is alive, and so no hidden class is in use.\n";
    }
    byLayout.values().forEach(group -> add(reached.value(group.firstVisit), group.count));
    addUp(empty);
    table.row("hidden class", "objects", "size", "cells", "for example");
    addRows(empty, "", "");
    if (rows <= nodes.size()) {
      table.row("and " + Units.count(nodes.size() + 1 - rows) + " more");
    }
    if (dictionaries.objects > 0) {
      addRow(dictionaries, "");
    }
    return table.toString();
  }

  private void add(int object, long count) {
    int layout = heap.slot(object, Format.OBJECT_LAYOUT);
    boolean isDictionary = heap.is(Kind.TABLE, heap.slot(object, heap.payloadWords(object) - 1));
    Node node = isDictionary ? dictionaries : nodeOf(heap.slot(layout, Format.LAYOUT_MAP));
    node.objects += count;
    node.words += count * heap.sizeInWords(object);
    node.cellCounts.add(HiddenClasses.cells(heap, layout));
    node.example = node.example.isEmpty() ? BriefText.of(vm, object) : node.example;
  }

  /** Recurses no deeper than a map has keys. */
  private Node nodeOf(int map) {
    int parent = heap.slot(map, ShapeFormat.MAP_PARENT);
    Node node = parent == Word.NIL ? empty : nodes.get(map);
    if (node == null) {
      int[] keys = HiddenClasses.keys(heap, map);
      node = new Node(BriefText.of(vm, keys[keys.length - 1]));
      nodes.put(map, node);
      nodeOf(parent).children.add(node);
    }
    return node;
  }

  private static long addUp(Node node) {
    node.objectsHereAndBelow =
        node.objects + node.children.stream().mapToLong(ShapeTree::addUp).sum();
    node.children.sort(FULLEST_FIRST);
    return node.objectsHereAndBelow;
  }

  private void addRows(Node node, String branch, String indent) {
    addRow(node, branch);
    rows++;
    for (int i = 0; i < node.children.size() && rows < MOST_ROWS; i++) {
      boolean last = i == node.children.size() - 1;
      addRows(node.children.get(i), indent + "+ ", indent + (last ? "  " : "| "));
    }
  }

  private void addRow(Node node, String branch) {
    table.row(
        branch + node.label,
        Units.count(node.objects),
        node.objects == 0 ? "" : Units.words(node.words),
        node.cellCounts.stream().map(String::valueOf).collect(joining(",")),
        node.example);
  }
}
