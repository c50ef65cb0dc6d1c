package utilisp.core.lab.move;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import utilisp.api.Lisp;
import utilisp.api.Value;
import utilisp.core.TestLisp;
import utilisp.core.compile.hot.Jit;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.repl.Call;

class GcUseTest {
  private static final String EVERYTHING =
      """
      (setq key (list 'k) v (vector 3 '(a b c)) ring (list 1 2) base (object 'a 1))
      (rplacd (cdr ring) ring)
      (setq atoms (list 1.5 (expt 2 80) "text" (gensym)) eqs (make-table 'eq) equals (make-table)
            weaks (make-table 'weak) r (reference v 1) child (make-object base)
            w (weak-cons key 1) e (make-ephemeron key (list 'kept)) finalized nil
            in (inopen (string-stream "one two")))
      (table-put eqs key 1) (table-put equals (list "s" 2.5) 2) (table-put weaks key 3)
      (finalize (setq doomed (list 'doomed)) '(lambda (x) (push x finalized)))
      (read in)
      (defun twice (x) (list x x)) (compile twice)
      (defun hot (n) (cons n key)) (hot 1) (hot 2) (hot 3)
      """;

  private static final String CHECK =
      """
      (list (eq r (reference v 1)) (deref r) (eq ring (cddr ring)) (car atoms) (cadr atoms)
            (table-get eqs key) (table-get equals (list "s" 2.5)) (table-get weaks key)
            (object-get child 'a) (eq (weak-car w) key) (ephemeron-value e) finalized
            (twice 1) (codep (getd 'twice)) (hot 4) (heap-verify))
      """;

  private static final String CHECKED =
      "(t b t +0.1500000^+01 1208925819614629174706176 1 2 3 1 t (kept) nil (1 1) t (4 k) t)";

  @TempDir Path folder;

  private static String use(CollectorKind kind) {
    return "(gc-use '" + kind.collectorName() + " '" + kind.heapName() + ")";
  }

  @Test
  void everythingSurvivesATourOfAllCollectors() throws ReflectiveOperationException {
    try (TestLisp lisp = TestLisp.stressed(CollectorKind.BAKER, 97)) {
      Jit.install(lisp.vm(), 2);
      lisp.eval(EVERYTHING);
      for (CollectorKind kind : CollectorKind.values()) {
        Heap old = lisp.vm().heap;
        assertThat(lisp.eval(use(kind) + "(gc-name)")).isEqualTo("(" + kind + ")");
        assertThat(holdersOf(old, lisp.vm(), "vm", Sets.newIdentityHashSet())).isEmpty();
        assertThat(lisp.eval(CHECK)).as(kind.toString()).isEqualTo(CHECKED);
      }
      assertThat(lisp.eval("(list (read in) (gc-stress))")).isEqualTo("(two 97)");
      assertThat(lisp.eval("(setq key nil eqs nil doomed nil) (gc) (list (weak-car w) finalized)"))
          .isEqualTo("(nil ((doomed)))");
    }
  }

  /** A part that kept the old heap would fail only when next used. See {@code HeapUser}. */
  @Test
  void nothingKeepsTheOldHeap() throws ReflectiveOperationException {
    try (TestLisp lisp = TestLisp.plain()) {
      Jit.install(lisp.vm(), 2);
      lisp.eval(EVERYTHING + "(trace hot) (hot 1) (deftest one (check t)) (profile (print key))");
      Heap old = lisp.vm().heap;
      lisp.eval("(gc-use 'baker)");
      Set<Object> seen = Sets.newIdentityHashSet();
      assertThat(holdersOf(old, lisp.vm(), "vm", seen)).isEmpty();
      assertThat(seen).contains(lisp.vm().heap);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private static List<String> holdersOf(Heap old, @Nullable Object x, String path, Set<Object> seen)
      throws ReflectiveOperationException {
    if (x == old) {
      return List.of(path);
    }
    List<String> paths = new ArrayList<>();
    if (x == null || !seen.add(x)) {
      return paths;
    }
    Object items = x instanceof Map<?, ?> map ? map.values() : x;
    if ((items instanceof Object[] array ? Arrays.asList(array) : items) instanceof Iterable<?> all
        && !(x instanceof Path)) {
      for (Object item : all) {
        paths.addAll(holdersOf(old, item, path, seen));
      }
    }
    for (Class<?> c = x.getClass(); c.getName().startsWith("utilisp."); c = c.getSuperclass()) {
      for (Field field : c.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          String step = path + " > " + c.getSimpleName() + "." + field.getName();
          paths.addAll(holdersOf(old, field.get(x), step, seen));
        }
      }
    }
    return paths;
  }

  @Test
  void scriptGoesOnWithItsFilesAndItsLog() throws IOException {
    Files.writeString(folder.resolve("inner.l"), "(gc-use 'lisp2) (print (gc-name))");
    Files.writeString(
        folder.resolve("p.l"),
        """
        (setq out (outopen (stream "out"))) (print 1 out)
        (progn (gc-use 'baker) (print (gc-name)))
        (print (gc-name)) (print 2 out) (close out)
        (progn (exfile "inner.l") (gc-use 'mark-sweep))
        (exfile "inner.l")
        (print (read))
        (car 1)
        """);
    Call call = Call.fed("datum", folder, "--gc-log=log", "--gc-report", "r.html", "p.l");
    assertThat(call.out())
        .isEqualTo("(utilisp morris)\n(fusuma baker)\n(fusuma baker)\n(fusuma lisp2)\ndatum\n");
    assertThat(call.err()).contains("p.l:7:");
    assertThat(folder.resolve("out")).hasContent("1\n2");
    assertThat(Files.readString(folder.resolve("log")))
        .containsSubsequence("morris", "baker", "mark-sweep", "\"number\":6", "lisp2");
    assertThat(Files.readString(folder.resolve("r.html"))).contains("lisp2");
  }

  @Test
  void dataThatDoNotFitStay() {
    Call call =
        Call.fed(
            """
            (defun f (x) (list x)) (compile f) (vector-length (setq v (vector 180000)))
            (gc-use 'cheney) (list (gc-name) (f (vector-length v)) (heap-verify))
            (setq v nil) (gc-use 'cheney) (list (gc-name) (f 1))
            """,
            folder,
            "--max-heap=1m");
    assertThat(call.err()).contains("do not fit", "staying with utilisp morris").hasLineCount(1);
    assertThat(call.out()).contains("((utilisp morris) (180000) t)", "((utilisp cheney) (1))");
  }

  @Test
  void wrongNamesAreRefusedWithTheChoices() {
    assertThat(Call.in(folder, "-e", "(gc-use 'bakr)").err())
        .contains("no such collector", "baker");
    assertThat(Call.in(folder, "-e", "(gc-use 'baker 'utilisp)").err())
        .contains("the utilisp heap has no such collector; choose from morris, cheney");
    assertThat(Call.in(folder, "-e", "(gc-use 'baker 'x)").err()).contains("utilisp, fusuma");
  }

  @Test
  void hostKeepsItsValues() {
    try (Lisp lisp = Lisp.builder().build()) {
      Value list = lisp.eval("(list 1 2)");
      lisp.eval("(gc-use 'generational)");
      assertThat(lisp.call("reverse", list)).hasToString("(2 1)");
      assertThat(lisp.eval("(gc-name)")).hasToString("(fusuma generational)");
    }
  }
}
