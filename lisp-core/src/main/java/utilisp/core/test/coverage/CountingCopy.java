package utilisp.core.test.coverage;

import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.SpecialForm;
import utilisp.core.macro.Template;
import utilisp.core.source.SourceMap;
import utilisp.core.source.Span;
import utilisp.core.vm.Known;
import utilisp.core.vm.ListBuilder;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Root;
import utilisp.gc.RootScope;
import utilisp.gc.Word;

/**
 * Copies a function for {@code compile}, with a counter before each form that was read from a file.
 * Macros are expanded on the way, since only their expansions show what is a form.
 */
final class CountingCopy {
  /** These take in a quoted lambda expression. Any other stays with the interpreter. */
  private static final Set<String> MAPPERS =
      Set.of("map", "mapc", "maplist", "mapcar", "mapcon", "mapcan", "some", "every", "mem", "ass");

  private final Vm vm;
  private final Heap heap;
  private final Coverage coverage;

  CountingCopy(Vm vm, Coverage coverage) {
    this.vm = vm;
    this.heap = vm.heap;
    this.coverage = coverage;
  }

  int ofLambda(int lambda) {
    SyntaxNode leaf = coverage.firstOfLeafBody(lambda);
    int copy = copyList(lambda, index -> TextRole.inSyntax("lambda", index), false);
    if (leaf == null || !heap.isCons(heap.cdr(copy))) {
      return copy;
    }
    Template counted = new Template(vm).open(Known.LAMBDA).add(heap.car(heap.cdr(copy)));
    return coverage.openCounter(counted, leaf).closeWith(heap.cdr(heap.cdr(copy))).close().build();
  }

  private int copy(int x, TextRole role, boolean inMapper) {
    if (!heap.isCons(x) || role == TextRole.DATA) {
      return x;
    }
    return role == TextRole.FORM || role == TextRole.STATEMENT
        ? counted(x, inMapper)
        : copyList(x, role::ofElement, false);
  }

  private int counted(int form, boolean inMapper) {
    SyntaxNode node = coverage.nodeOf(form);
    if (node == null || node.isLeaf()) {
      return copyForm(form, inMapper);
    }
    int copy = copyForm(coverage.withCountedBranches(form, node), false);
    return coverage.openCounter(new Template(vm), node).add(copy).close().build();
  }

  private int copyForm(int form, boolean inMapper) {
    int head = heap.car(form);
    int operator = heap.isSymbol(head) ? heap.definition(head) : head;
    if (SpecialForm.isSpecial(operator)) {
      SpecialForm special = SpecialForm.of(operator);
      boolean compiles =
          special == SpecialForm.FUNCTION || (special == SpecialForm.QUOTE && inMapper);
      if (compiles && heap.isCons(heap.cdr(form)) && isLambda(heap.car(heap.cdr(form)))) {
        heap.push(head);
        int lambda = ofLambda(heap.car(heap.cdr(form)));
        return vm.list(heap.pop(), lambda);
      }
      return copyList(form, index -> TextRole.inSyntax(special.lispName(), index), false);
    }
    if (!Word.isMarker(operator) && startsWith(operator, Known.MACRO)) {
      return copyExpansion(form, heap.cdr(operator));
    }
    boolean maps =
        !Word.isMarker(operator)
            && vm.codes.isPredefinedCode(operator)
            && MAPPERS.contains(vm.codes.info(operator).name());
    return copyList(form, index -> TextRole.FORM, maps);
  }

  /** The expansion gets the call's place, as what a macro builds has none of its own. */
  private int copyExpansion(int call, int expander) {
    Span span = SourceMap.of(vm).find(call);
    heap.push(Word.NIL); // Endless expansion must overflow the stack.
    int copy = copy(vm.call(expander, heap.cdr(call)), TextRole.FORM, false);
    heap.pop();
    return placed(new Template(vm).open(Known.PROGN).add(copy).close().build(), span);
  }

  private int copyList(int list, IntFunction<TextRole> roles, boolean isMapper) {
    Span span = SourceMap.of(vm).find(list);
    try (RootScope scope = heap.openScope()) {
      Root rest = scope.hold(list);
      ListBuilder copy = new ListBuilder(heap, scope);
      for (int i = 0; heap.isCons(rest.get()); i++, rest.set(heap.cdr(rest.get()))) {
        vm.safePoints.checkInterrupt();
        int element = heap.car(rest.get());
        TextRole role = roles.apply(i);
        boolean isOperator = i == 0 && role == TextRole.FORM && isLambda(element);
        copy.add(isOperator ? ofLambda(element) : copy(element, role, isMapper));
      }
      return placed(copy.endWith(rest.get()), span);
    }
  }

  private int placed(int list, @Nullable Span span) {
    if (span != null) {
      SourceMap.of(vm).add(list, span);
    }
    return list;
  }

  private boolean isLambda(int x) {
    return startsWith(x, Known.LAMBDA);
  }

  private boolean startsWith(int x, Known head) {
    return heap.isCons(x) && heap.car(x) == vm.symbol(head);
  }
}
