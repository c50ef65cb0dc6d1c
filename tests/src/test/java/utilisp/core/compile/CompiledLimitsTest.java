package utilisp.core.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;
import utilisp.core.compile.run.Unit;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;

/** Size, depth, interrupts and lifetime, in both kinds of compiled code. */
class CompiledLimitsTest {
  /** How a function {@code f} comes to be compiled. */
  enum Engine {
    COMPILE,
    HOT;

    void define(TestLisp lisp, String definition) {
      if (this == HOT) {
        Jit.install(lisp.vm(), 0);
      }
      String result = lisp.eval(definition + (this == COMPILE ? " (compile f)" : " '(f)"));
      assertThat(result).isEqualTo("(f)");
    }
  }

  private static String repeat(int count, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void functionTooLargeForOneMethodRuns(Engine engine) {
    String steps =
        repeat(
            600,
            i -> "t%d (setq sum (+ sum (car (list %d 'k%d)))) (push sum trail)".formatted(i, i, i));
    try (TestLisp lisp = TestLisp.plain()) {
      engine.define(
          lisp,
          """
          (defun f (turns)
            (catch 'out
              (prog ((sum 0) trail)
                %s
                (and (> (decr turns 1) 0) (go t400))
                (throw 'out (list sum (length trail) (gc))))))
          """
              .formatted(steps));
      assertThat(lisp.eval("(f 3)")).isEqualTo("(379500 1000 nil)");
      if (engine == Engine.COMPILE) {
        assertThat(Integer.parseInt(lisp.eval("(codesize (getd 'f))"))).isGreaterThan(1 << 16);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void manyParametersAndArgumentsSurviveCollections(Engine engine) {
    String names = repeat(40, i -> "p" + i);
    try (TestLisp lisp = TestLisp.stressed(CollectorKind.MORRIS, 5)) {
      engine.define(
          lisp,
          "(defun f (n %s (more (list n))) (cond (n (list (f nil %s) more)) (t (append %s))))"
              .formatted(names, repeat(40, i -> "(list p" + i + ")"), names));
      String numbers = repeat(40, String::valueOf);
      assertThat(lisp.eval("(f t " + numbers + ")")).isEqualTo("((" + numbers + ") (t))");
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void endlessRecursionOverflowsAndDeepRecursionFits(Engine engine) {
    try (TestLisp lisp = TestLisp.plain()) {
      engine.define(lisp, "(defun f (n) (cond ((= n 0) 0) (t (1+ (f (1- n))))))");
      assertThat(lisp.eval("(f -1)")).startsWith("abandoned: stack overflow");
      assertThat(lisp.eval("(f -1)")).startsWith("abandoned: stack overflow");
      assertThat(lisp.eval("(f 100000)")).isEqualTo("100000");
    }
  }

  @Test
  void hotTailCallsStillOverflow() {
    try (TestLisp lisp = TestLisp.plain()) {
      Engine.HOT.define(lisp, "(defun f (n) (cond ((null n) 0) (t (f n))))");
      assertThat(lisp.eval("(f t)")).startsWith("abandoned: stack overflow");
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void loopWithoutCallsAnswersAnInterrupt(Engine engine) {
    try (TestLisp lisp = TestLisp.plain()) {
      engine.define(lisp, "(defun f (n) (loop (or n (exit 'ended))))");
      CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS).execute(lisp::interrupt);
      assertThat(lisp.eval("(f t)")).isEqualTo("abandoned");
      assertThat(lisp.eval("(f nil)")).isEqualTo("ended");
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void anAbandonedExitLeavesThePendingValue(Engine engine) {
    try (TestLisp lisp = TestLisp.plain()) {
      engine.define(
          lisp,
          "(defun f () (loop (unwind-protect (exit 1) (catch 'a (unwind-protect (exit 2) (throw 'a 3))))))");
      assertThat(lisp.eval("(f)")).isEqualTo("1");
    }
  }

  @Test
  void compiledCallsOfLaterBuiltinsYieldToAnyDefinition() {
    try (TestLisp lisp = TestLisp.plain()) {
      int tried = 0;
      for (BuiltinInfo builtin : BuiltinInfo.all()) {
        if (!FixedNames.contains(builtin)) {
          String program =
              """
              (defun caller (x) (list (NAME) (NAME x (1+ x) 3 4 5))) (compile caller)
              (putd 'NAME '(lambda ((a 0) (b 0) (c) (d) (e)) (+ a b))) (caller 1)
              """;
          assertThat(lisp.eval(program.replace("NAME", builtin.name())))
              .as(builtin.name())
              .isEqualTo("(0 3)");
          tried++;
        }
      }
      assertThat(tried).isPositive();
    }
  }

  @Test
  void classOfADeadCodePieceIsUnloaded() {
    try (TestLisp lisp = TestLisp.plain()) {
      Engine.COMPILE.define(lisp, "(defun f () 1)");
      WeakReference<Class<?>> type = classOfF(lisp.vm());
      lisp.eval("(f) (revert f) (gc)");
      for (int i = 0; i < 5 && type.get() != null; i++) {
        System.gc();
      }
      assertThat(type.get()).isNull();
    }
  }

  private static WeakReference<Class<?>> classOfF(Vm vm) {
    int code = vm.heap.definition(vm.symbols.intern("f"));
    return new WeakReference<>(((Unit) vm.codes.function(code)).entry().getClass());
  }

  @Test
  void faultyFormLeavesTheDefinitionAndCallsBreak() {
    try (TestLisp lisp = TestLisp.plain()) {
      String result =
          lisp.eval(
              """
              (defun a () (car 1 2)) (defun b () (exit)) (defun c () (go nowhere)) (defun d () (let (x)))
              (defun e () 'fine)
              (let ((break '(lambda () (princ "break ")))) (list (compile a b c d e) (car (getd 'a))))
              """);
      assertThat(result).isEqualTo("((e) lambda)");
      assertThat(lisp.output())
          .isEqualTo(
              """
              error: wrong number of arguments for car --- (car 1 2) (in a)
              break error: exit without a target in the same function --- (exit) (in b)
              break error: go label not found --- (go nowhere) (in c)
              break error: malformed variable list --- (let (x)) (in d)
              break\s\
              """);
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void inlineCacheFollowsShapesAndCollections(Engine engine) {
    try (TestLisp lisp = TestLisp.stressed(CollectorKind.FUSUMA)) {
      engine.define(lisp, "(defun f (o) (object-set o 'n (1+ (object-get o 'n))))");
      String all = "(list a a b a (make-object a) (progn (object-delete b 'm) b))";
      lisp.eval("(setq a (object 'n 0) b (object 'm 5 'n 10))");
      assertThat(lisp.eval("(mapcar " + all + " 'f)")).isEqualTo("(1 2 11 3 4 12)");
      assertThat(lisp.eval("(f 7)")).isEqualTo("error err:argument-type 7");
    }
  }
}
