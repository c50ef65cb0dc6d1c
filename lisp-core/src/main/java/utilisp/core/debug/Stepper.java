package utilisp.core.debug;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.FormInterceptor;
import utilisp.core.eval.Interpreter;
import utilisp.core.eval.SpecialForm;
import utilisp.core.macro.Macros;
import utilisp.core.print.Limits;
import utilisp.core.report.CallLines;
import utilisp.core.report.Contents;
import utilisp.core.source.Call;
import utilisp.core.source.CallTrace;
import utilisp.core.source.SourceMap;
import utilisp.core.source.Span;
import utilisp.core.toplevel.LoopCommands;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.CallStack;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Shows each form before it is evaluated and its value afterwards, and in between waits for whoever
 * is there to type. It steps through what was written: not through a macro's expander, nor the
 * forms that the macro has added.
 */
final class Stepper implements FormInterceptor, LoopCommands {
  private static final Limits FORM = new Limits(4, 8, 100);
  private static final int MOST_INDENT = 40;
  private static final int NONE = -1;

  private static final String KEYS =
      "; Enter steps in, :n steps over, :o steps out, :c continues, :q quits; or type any form";

  /** What the person has asked for. */
  private enum Move {
    INTO,
    OVER,
    OUT,
    CONTINUE,
    QUIT
  }

  private final Vm vm;
  private final Heap heap;
  private final TopLevel top;

  /** The loop in which the stepping began. */
  private final int ownLoop;

  private Move move = Move.INTO;

  /** The number of shown forms in progress. Those deeper than {@link #deepestShown} are not. */
  private int depth;

  private int deepestShown = Integer.MAX_VALUE;

  /** The cell of the innermost shown form, and whether that is a macro's call. */
  private int shownCell;

  private boolean inMacro;

  /** The cell of the innermost macro call, shown or not. */
  private int macroCell = NONE;

  private Stepper(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
    this.top = TopLevel.of(vm);
    this.ownLoop = top.loopCell();
    this.shownCell = vm.roots.top;
  }

  /** Evaluates a list of forms; returns the last value, or {@code Word.SIGNAL}. */
  static int run(Vm vm, int forms) {
    Stepper stepper = new Stepper(vm);
    if (stepper.top.canPause()) {
      Remarks.say(vm, KEYS);
    }
    FormInterceptor outer = Interpreter.of(vm).setInterceptor(stepper);
    try {
      return vm.interpreter.evalBody(forms, vm.roots.top);
    } finally {
      Interpreter.of(vm).setInterceptor(outer);
    }
  }

  @Override
  public int evaluate(int cell) {
    int form = vm.roots.stack[cell];
    // Neither what is typed in a break loop nor what an expander does is part of the program.
    if (top.loopCell() != ownLoop || isExpanding()) {
      return Interpreter.of(vm).evalIntercepted(form, cell + 1);
    }
    int head = heap.car(form);
    int operator = heap.isSymbol(head) ? heap.definition(head) : head;
    boolean macro = Macros.isMacro(vm, operator);
    int outerMacro = macroCell;
    macroCell = macro ? cell : outerMacro;
    try {
      Span place = SourceMap.of(vm).find(form);
      boolean added = place == null && (inMacro || vm.codes.isPredefinedCode(head));
      boolean constant =
          operator == SpecialForm.QUOTE.marker() || operator == SpecialForm.FUNCTION.marker();
      return added || constant || depth > deepestShown
          ? Interpreter.of(vm).evalIntercepted(form, cell + 1)
          : show(cell, place, macro);
    } finally {
      macroCell = outerMacro;
    }
  }

  /** An expander's frame lies just above the macro call's cell, until its expansion replaces it. */
  private boolean isExpanding() {
    return macroCell != NONE && vm.roots.stack[macroCell + 2] == CallStack.FRAME;
  }

  private int show(int cell, @Nullable Span place, boolean macro) {
    String indent = " ".repeat(Math.min(2 * depth, MOST_INDENT));
    List<Call> entered = new CallTrace(vm, shownCell, cell).calls();
    if (!entered.isEmpty() && !entered.get(0).isTopLevel()) {
      Remarks.say(vm, indent + "; in " + CallLines.call(vm, entered.get(0)));
    }
    String at = place == null || place.text().isTranscript() ? "" : "  ; " + place;
    Remarks.say(vm, indent + Contents.form(vm, vm.roots.stack[cell], FORM) + at);
    ask();

    int outerCell = shownCell;
    boolean outerInMacro = inMacro;
    shownCell = cell;
    inMacro = macro;
    depth++;
    int outcome;
    try {
      outcome = Interpreter.of(vm).evalIntercepted(vm.roots.stack[cell], cell + 1);
    } finally {
      depth--;
      shownCell = outerCell;
      inMacro = outerInMacro;
    }
    if (depth <= deepestShown) {
      String result =
          outcome == Word.SIGNAL ? "(left by an exit)" : Contents.text(vm, outcome, FORM);
      Remarks.say(vm, indent + "=> " + result);
    }
    return outcome;
  }

  /** Sets how deep the next form that is shown may lie. With nobody to ask, all are shown. */
  private void ask() {
    move = Move.INTO;
    if (top.canPause()) {
      move = Move.CONTINUE; // What the end of input, unbreak and resume mean.
      deepestShown = NONE; // An exit from the loop shows nothing on its way.
      top.pause(this);
    }
    deepestShown =
        switch (move) {
          case INTO -> Integer.MAX_VALUE;
          case OVER -> depth;
          case OUT -> depth - 1;
          case CONTINUE, QUIT -> NONE;
        };
    if (move == Move.QUIT) {
      throw vm.exits.abandon();
    }
  }

  @Override
  public String prompt() {
    return "step> ";
  }

  @Override
  public boolean obey(String line) {
    Move asked =
        switch (line) {
          case "", ":s" -> Move.INTO;
          case ":n" -> Move.OVER;
          case ":o" -> Move.OUT;
          case ":c" -> Move.CONTINUE;
          case ":q" -> Move.QUIT;
          default -> null;
        };
    move = asked == null ? move : asked;
    return asked != null;
  }
}
