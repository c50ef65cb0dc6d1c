package utilisp.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.StackWalker.Option;
import java.lang.StackWalker.StackFrame;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.api.LispException.Kind;
import utilisp.gc.CollectorKind;

@Timeout(120)
class LispTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final Lisp lisp = Lisp.builder().output(out).build();

  @AfterEach
  void close() {
    lisp.close();
  }

  private LispException failure(String text) {
    return assertThrows(LispException.class, () -> lisp.eval(text));
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void valuesCrossBothWaysUnderStress(CollectorKind kind) {
    LispBuilder builder = Lisp.builder().heap(kind.heapName()).collector(kind.collectorName());
    try (Lisp stressed = builder.heapSize(256 << 10, 16 << 20).build()) {
      stressed.eval("(gc-stress 1)");
      List<Object> data =
          Arrays.asList(
              1L << 40,
              BigInteger.TEN.pow(30),
              2.5,
              "日本",
              true,
              null,
              new Symbol("a"),
              Map.of("key", List.of(1L)));
      Value held = stressed.valueOf(data);
      stressed.define("twice", 2, args -> args.get(0).call(args.get(0).call(args.get(1))));
      assertThat(stressed.call("twice", new Symbol("reverse"), held).toJava()).isEqualTo(data);
      assertThat(stressed.valueOf(new Object[] {"x", 2}).toJava())
          .isEqualTo(new Object[] {"x", 2L});
      assertThat(stressed.eval("(heap-verify)").toJava()).isEqualTo(true);
    }
  }

  @Test
  void handleKeepsItsValueUntilClosed() {
    Value held = lisp.eval("(weak-car (setq w (weak-cons (list 1) nil)))");
    assertThat(lisp.eval("(gc) (null (weak-car w))").isNil()).isTrue();
    held.close();
    assertThat(lisp.eval("(gc) (weak-car w)").isNil()).isTrue();
    assertThatThrownBy(held::asList).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void awkwardDataConvertOrAreRefused() {
    assertThat(lisp.eval("(let ((x (list 1 2))) (rplacd (cdr x) x) x)").toJava())
        .isInstanceOf(Value.class);
    Value nested = lisp.eval("(let ((x (list 1))) (rplaca x x))");
    assertThat(((Value) ((List<?>) nested.toJava()).get(0)).isSame(nested)).isTrue();
    assertThatThrownBy(nested::asLong).isInstanceOf(ClassCastException.class);
    assertThatThrownBy(() -> lisp.valueOf(List.of(Double.NaN)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> lisp.set("t", 1)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void errorCarriesItsFactsAndUndoesBindings() {
    LispException e = failure("(setq x 1)\n(defun f (x) (car x))\n(f \"five\")");
    assertThat(e.kind()).isEqualTo(Kind.ERROR);
    assertThat(e.handler()).contains("err:argument-type");
    assertThat(e.value().orElseThrow().asString()).isEqualTo("five");
    assertThat(e.line()).hasValue(3);
    assertThat(e.backtrace()).contains("f");
    assertThat(lisp.get("x").orElseThrow().asLong()).isEqualTo(1);
    assertThat(out.toString(UTF_8)).isEmpty();
  }

  @Test
  void recursionOwesNothingToTheCallersStack() throws Exception {
    lisp.eval("(defun down (n) (cond ((= n 0) 0) (t (1+ (down (1- n))))))");
    FutureTask<Long> task = new FutureTask<>(() -> lisp.call("down", 100_000).asLong());
    new Thread(null, task, "small", 160 << 10).start();
    assertThat(task.get()).isEqualTo(100_000);
  }

  @Test
  void exhaustionLeavesTheLispUsable() {
    try (Lisp small = Lisp.builder().stackSize(64 << 10).heapSize(1 << 20, 1 << 20).build()) {
      small.define("again", args -> small.call("again"));
      for (String text : List.of("(again)", "(let ((x nil)) (loop (push x x)))")) {
        assertThat(assertThrows(LispException.class, () -> small.eval(text)).kind())
            .isEqualTo(Kind.EXHAUSTED);
        assertThat(small.eval("(heap-verify)").toJava()).isEqualTo(true);
      }
    }
  }

  @Test
  void hostFailureRunsCleanupsAndCanBeCaught() {
    IOException thrown = new IOException("no luck");
    lisp.define(
        "fail",
        args -> {
          throw thrown;
        });
    LispException e = failure("(unwind-protect (fail) (princ 'cleaned))");
    assertThat(e.kind()).isEqualTo(Kind.HOST_FAILURE);
    assertThat(e.getCause()).isSameAs(thrown);
    assertThat(out.toString(UTF_8)).isEqualTo("cleaned");
    String caught = "(catch 'x (let ((err:function '(lambda (m f) (throw 'x m)))) (fail)))";
    assertThat(lisp.eval(caught).asString()).contains("no luck");
    lisp.define("relay", 1, args -> args.get(0).call());
    assertThat(failure("(relay '(lambda () (car 1)))").handler()).contains("err:argument-type");
    assertThat(failure("(relay)").handler()).contains("err:number-of-arguments");
  }

  @Test
  void hostFunctionCanSwallowErrorsButNotExits() {
    List<Kind> seen = new ArrayList<>();
    lisp.define(
        "guard",
        args -> {
          try {
            return args.get(0).call();
          } catch (LispException e) {
            seen.add(e.kind());
            return lisp.eval("(gc) (catch 'y (throw 'y 'swallowed))");
          }
        });
    lisp.define(
        "stop",
        args -> {
          lisp.interrupt();
          return null;
        });
    assertThat(lisp.eval("(guard '(lambda () (car 1)))")).hasToString("swallowed");
    assertThat(lisp.eval("(catch 'x (guard '(lambda () (throw 'x (list 1)))) 2)"))
        .hasToString("(1)");
    assertThat(failure("(guard '(lambda () (quit 3)))").exitStatus()).hasValue(3);
    assertThat(failure("(guard 'stop)").kind()).isEqualTo(Kind.INTERRUPTED);
    assertThat(seen).containsExactly(Kind.ERROR, Kind.EXIT, Kind.QUIT, Kind.INTERRUPTED);
    assertThat(lisp.eval("(+ 1 2)").asLong()).isEqualTo(3);
  }

  @Test
  void endlessLoopAnswersEveryWayOfStoppingIt() throws Exception {
    lisp.interrupt();
    for (int way = 0; way < 3; way++) {
      CountDownLatch started = new CountDownLatch(1);
      lisp.define(
          "started",
          args -> {
            started.countDown();
            return null;
          });
      FutureTask<LispException> task =
          new FutureTask<>(() -> failure("(unwind-protect (progn (started) (loop)) (princ 1))"));
      Thread caller = new Thread(task);
      caller.start();
      started.await();
      List.<Runnable>of(lisp::interrupt, caller::interrupt, lisp::close).get(way).run();
      assertThat(task.get().kind()).isEqualTo(Kind.INTERRUPTED);
    }
    assertThat(out.toString(UTF_8)).startsWith("11");
    assertThatThrownBy(() -> lisp.eval("1")).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void twoLispsShareNothing() {
    Value mine =
        lisp.eval("(defun cadr (x) 'mine) (putenv \"UTILISP_TEST\" \"1\") (setq x (list 1))");
    try (Lisp other = Lisp.create()) {
      assertThat(other.eval("(list (cadr '(1 2)) (boundp 'x) (getenv \"UTILISP_TEST\"))"))
          .hasToString("(2 nil nil)");
      assertThatThrownBy(() -> other.set("x", mine)).isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void withheldFilesAndCommandsAreWithheldEverywhere(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("own.l"), "(setq loaded t)");
    LispBuilder builder = Lisp.builder().directory(folder).allowFiles(false).allowCommands(false);
    try (Lisp confined = builder.build()) {
      for (String text :
          List.of(
              "(exfile \"own.l\")",
              "(loadfile \"own\")",
              "(package-load \"own\")",
              "(require 'own)",
              "(edf \"own.l\")",
              "(inopen (stream \"own.l\"))",
              "(outopen (stream \"new\"))",
              "(appendopen (stream \"new\"))",
              "(dumpfile \"new\")",
              "(call \"touch new\")")) {
        assertThatThrownBy(() -> confined.eval(text), text)
            .hasMessageFindingMatch("not allowed|no such library");
      }
      assertThat(confined.eval("(list (cd \".\") (inopenp \"own.l\") (require 'common))"))
          .hasToString("(-1 nil t)");
      assertThat(folder.toFile().list()).containsExactly("own.l");
      confined.load(folder.resolve("own.l"));
      assertThat(confined.get("loaded")).isPresent();
    }
  }

  @Test
  void imageKeepsAllButHostFunctions(@TempDir Path folder) throws IOException {
    lisp.define("base", args -> 1);
    lisp.eval("(defun next () (1+ (base)))");
    lisp.saveImage(folder.resolve("a.img"));
    try (Lisp later = Lisp.builder().image(folder.resolve("a.img")).build()) {
      assertThatThrownBy(() -> later.call("next")).hasMessageContainingAll("base", "in Java");
      later.define("base", args -> 41);
      assertThat(later.call("next").asLong()).isEqualTo(42);
    }
  }

  @Test
  void anyNumberIsADouble() {
    assertThat(lisp.eval("'(-3 0.1 1180591620717411303424)").asList())
        .extracting(Value::asDouble)
        .containsExactly(-3.0, 0.1, 0x1p70);
    assertThatThrownBy(lisp.eval("\"1\"")::asDouble).isInstanceOf(ClassCastException.class);
  }

  @Test
  void bytesCrossUndecoded() {
    byte[] bytes = {0, (byte) 0xff, 'a'};
    assertThat(lisp.call("string-reverse", (Object) bytes).asBytes()).containsExactly('a', 0xff, 0);
    assertThat(lisp.eval("'é").asBytes()).containsExactly(0xc3, 0xa9);
    assertThatThrownBy(lisp.eval("1")::asBytes).isInstanceOf(ClassCastException.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void hotCodeIsCompiledUnlessTheHostSaysNo(boolean compiles) {
    try (Lisp chosen = Lisp.builder().compileHotCode(compiles).build()) {
      StackWalker walker =
          StackWalker.getInstance(Set.of(Option.SHOW_HIDDEN_FRAMES, Option.RETAIN_CLASS_REFERENCE));
      AtomicBoolean asking = new AtomicBoolean();
      chosen.define(
          "caller-is-compiled",
          args ->
              asking.get()
                  && walker.walk(frames ->
                      frames
                          .map(StackFrame::getDeclaringClass)
                          .anyMatch(LispTest::isCompiledLisp)));
      chosen.eval("(defun f (n) (cond ((= n 0) (caller-is-compiled)) (t (f (1- n)))))");
      chosen.eval("(do ((i 0 (1+ i))) ((= i 3000)) (f 100))");
      asking.set(true);
      assertThat(chosen.eval("(f 100)").isNil()).isEqualTo(!compiles);
    }
  }

  private static boolean isCompiledLisp(Class<?> type) {
    return type.isHidden()
        && type.getName().startsWith("utilisp.core.compile.")
        && !type.getName().contains("$$Lambda");
  }
}
