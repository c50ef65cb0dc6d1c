package utilisp.core.test.coverage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.CallWatcher;
import utilisp.core.eval.FormListener;
import utilisp.core.eval.Interpreter;
import utilisp.core.macro.Template;
import utilisp.core.source.ReadListener;
import utilisp.core.source.SourceMap;
import utilisp.core.source.SourceText;
import utilisp.core.source.Span;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/**
 * Keeps a tree of all that one Lisp reads from files, and counts the evaluations of its nodes.
 *
 * <p>The interpreter tells of each list that it evaluates and each function that it calls, and no
 * hot code starts meanwhile. What it cannot tell of gets a counter in a copy of the text, {@code
 * (progn (coverage:count n) form)}: an atom that is a branch, and what {@code compile} translates.
 */
public final class Coverage implements ReadListener, FormListener, CallWatcher {
  private final Vm vm;
  private final SourceMap sources;
  private final List<SyntaxNode> nodes = new ArrayList<>();
  private final Map<Span, SyntaxNode> lists = new HashMap<>();
  private final Map<SourceText, List<SyntaxNode>> topLevelForms = new LinkedHashMap<>();

  /** The nodes that have been read and are not yet part of another. */
  private final List<SyntaxNode> loose = new ArrayList<>();

  private final ListHeads heads;

  private Coverage(Vm vm) {
    this.vm = vm;
    this.sources = SourceMap.of(vm);
    this.heads = new ListHeads(vm.heap);
  }

  /** Measures the files that are loaded from now on. */
  public static Coverage start(Vm vm) {
    Coverage coverage = vm.parts.put(Coverage.class, new Coverage(vm));
    coverage.sources.setListener(coverage);
    Interpreter.of(vm).setFormListener(coverage);
    Interpreter.of(vm).addCallWatcher(coverage);
    return coverage;
  }

  /** The counts so far. */
  public LineCounts counts() {
    LineCounts counts = new LineCounts();
    topLevelForms.forEach((text, forms) -> {
      Path path = text.path();
      if (path != null) {
        counts.add(path.normalize(), new FormLines(this::operatorKind).of(forms));
      }
    });
    return counts;
  }

  private FormLines.OperatorKind operatorKind(String name) {
    int head = heads.find(name);
    return head == Word.CLEARED ? FormLines.OperatorKind.UNDEFINED : kindOf(head);
  }

  private FormLines.OperatorKind kindOf(int symbol) {
    int definition = vm.heap.definition(symbol);
    if (definition == Word.UNBOUND) {
      return FormLines.OperatorKind.UNDEFINED;
    }
    return !Word.isMarker(definition) && vm.interpreter.isFunction(definition)
        ? FormLines.OperatorKind.FUNCTION
        : FormLines.OperatorKind.SYNTAX;
  }

  @Override
  public void objectRead(int object, Span span) {
    if (span.text().path() == null) {
      return;
    }
    int first = loose.size();
    while (first > 0 && span.contains(loose.get(first - 1).span)) {
      first--;
    }
    List<SyntaxNode> parts = loose.subList(first, loose.size());
    boolean isCons = vm.heap.isCons(object);
    boolean isList =
        isCons && span.text().text(span.line(), span.column(), span.column() + 1).equals("(");
    String head = isCons ? noteHead(vm.heap.car(object)) : null;
    SyntaxNode node = new SyntaxNode(span, nodes.size(), head, isList, List.copyOf(parts));
    parts.clear();
    loose.add(node);
    nodes.add(node);
    if (isCons) {
      lists.put(span, node);
    }
    if (isList && TextRole.branches(head)) {
      markBranchesThatNeedCounters(node);
    }
  }

  private @Nullable String noteHead(int head) {
    return vm.heap.isSymbol(head) ? heads.add(head) : null;
  }

  /** Those are the leaves that are the first form on their line. */
  private static void markBranchesThatNeedCounters(SyntaxNode form) {
    List<SyntaxNode> operands = new ArrayList<>();
    for (int i = 1; i < form.parts.size(); i++) {
      SyntaxNode part = form.parts.get(i);
      TextRole role = TextRole.inSyntax(String.valueOf(form.head), i);
      if (role == TextRole.FORM) {
        operands.add(part);
      } else if (part.isList && (role == TextRole.FORMS || role == TextRole.KEYED_FORMS)) {
        operands.addAll(part.parts.subList(role == TextRole.FORMS ? 0 : 1, part.parts.size()));
      }
    }
    int line = form.span.line();
    for (SyntaxNode operand : operands) {
      operand.needsCounter = operand.isLeaf() && operand.span.line() > line;
      form.holdsCounters |= operand.needsCounter;
      line = operand.span.line();
    }
  }

  @Override
  public void topLevelFormRead(int form, Span span) {
    if (!loose.isEmpty() && span.text().path() != null) {
      SyntaxNode node = loose.getLast();
      topLevelForms.computeIfAbsent(span.text(), text -> new ArrayList<>()).add(node);
    }
    loose.clear();
  }

  @Override
  public int evaluating(int form) {
    SyntaxNode node = nodeOf(form);
    if (node == null || node.isLeaf()) {
      return form;
    }
    node.count++;
    return withCountedBranches(form, node);
  }

  @Override
  public int calling(int name, int lambda) {
    SyntaxNode leaf = firstOfLeafBody(lambda);
    if (leaf != null) {
      leaf.count++;
    }
    return lambda;
  }

  /** The node that counts the calls of a lambda expression, if its body has only leaves. */
  @Nullable SyntaxNode firstOfLeafBody(int lambda) {
    Span span = sources.findDefinition(lambda);
    SyntaxNode definer = span == null ? defmacroOf(lambda) : lists.get(span);
    return definer == null || definer.leafBody.isEmpty() ? null : definer.leafBody.get(0);
  }

  /** Its expander is {@code (lambda (x) (match x (pattern . body) ...))}. */
  private @Nullable SyntaxNode defmacroOf(int expander) {
    SyntaxNode node = nodeOf(third(third(expander)));
    return node != null && "defmacro".equals(node.head) ? node : null;
  }

  private int third(int list) {
    int rest = list;
    for (int i = 0; i < 2 && vm.heap.isCons(rest); i++) {
      rest = vm.heap.cdr(rest);
    }
    return vm.heap.isCons(rest) ? vm.heap.car(rest) : Word.NIL;
  }

  @Nullable SyntaxNode nodeOf(int form) {
    Span span = sources.find(form);
    return span == null ? null : lists.get(span);
  }

  /** The form, or else a copy with a counter around each branch that needs one. It allocates. */
  int withCountedBranches(int form, SyntaxNode node) {
    int head = vm.heap.car(form);
    if (!node.holdsCounters
        || !vm.heap.isSymbol(head)
        || kindOf(head) != FormLines.OperatorKind.SYNTAX) {
      return form;
    }
    Template copy = new Template(vm);
    addWithCounters(copy, form, node, true);
    int built = copy.build();
    sources.add(built, node.span);
    return built;
  }

  private void addWithCounters(Template copy, int list, SyntaxNode node, boolean isForm) {
    copy.open();
    int rest = list;
    for (int i = 0; i < node.parts.size() && vm.heap.isCons(rest); i++, rest = vm.heap.cdr(rest)) {
      SyntaxNode part = node.parts.get(i);
      int element = vm.heap.car(rest);
      if (part.needsCounter) {
        openCounter(copy, part).add(element).close();
      } else if (isForm
          && i > 0
          && part.isList
          && TextRole.inSyntax(String.valueOf(node.head), i) != TextRole.FORM) {
        addWithCounters(copy, element, part, false);
      } else {
        copy.add(element);
      }
    }
    copy.closeWith(rest);
  }

  /** Opens a form that counts a node, and then evaluates what the caller adds. */
  Template openCounter(Template text, SyntaxNode node) {
    int counter = vm.codes.builtin(CoverageBuiltins.COUNT);
    return text.open(Known.PROGN).open().add(counter).add(Word.fixnum(node.number)).close();
  }

  void count(int number) {
    if (number >= 0 && number < nodes.size()) {
      nodes.get(number).count++;
    }
  }
}
