package utilisp.core.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import utilisp.core.TestLisp;
import utilisp.core.lab.HeapSurvey.Use;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.Pass;
import utilisp.gc.Word;

class PicturesTest {
  private static final String EVERY_KIND =
      """
      (setq key (list 1) tb (make-table 'weak))
      (table-put tb key 2)
      (setq all (list 1 'a '(1) 1.5 (expt 2 80) "text" (vector 0) (vector 99) (reference (vector 2) 1)
                      standard-output (getd 'car) (object 'a 1) tb (weak-cons key 1)
                      (make-ephemeron key (list 2)) nil))
      """;

  private static final String EVERY_OTHER_ONE_DEAD =
      "(setq kept nil) (do ((i 0 (1+ i))) ((= i 300)) (push (make-string 200) kept) (make-string"
          + " 200))";

  private static String printed(TestLisp lisp, String form) {
    assertThat(lisp.eval(form)).isEqualTo("nil");
    return lisp.output();
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void everyKindIsShownUnderStress(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind, 3)) {
      lisp.eval(EVERY_KIND);
      assertThat(printed(lisp, "(room)")).contains(kind.collectorName(), "total", "ephemeron");
      assertThat(printed(lisp, "(heap-map)")).contains("# live").doesNotContain("\033");
      assertThat(printed(lisp, "(progn (mapc all 'inspect) nil)"))
          .contains(
              "fixnum", "bignum", "reference", "definition", "header", "layout at", "0xc0000004")
          .containsPattern("and \\d+ more");
    }
  }

  /** Under an incremental collector, this looks at every stage of a cycle. */
  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void surveyFindsWhatACollectionKeeps(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.plain(kind)) {
      lisp.eval(
          EVERY_KIND
              + "(do ((i 0 (1+ i))) ((= i 3000)) (push (make-ephemeron (list i) (list i)) all))");
      lisp.eval(
          "(setq held nil) (mapc all '(lambda (e) (push (make-ephemeron (setq key (list key)) (list"
              + " e)) held)))");
      lisp.eval("(gc) (make-string 5000) (make-ephemeron (list 1) (make-string 5000)) (gccount)");
      Heap heap = lisp.vm().heap;
      Use before = useOf(heap);
      assertThat(before.deadWords() * Word.BYTES).isGreaterThan(10_000);
      for (int i = 0; i < (kind == CollectorKind.BAKER ? 80 : 2); i++) {
        heap.step();
        assertThat(useOf(heap).liveWords()).isEqualTo(before.liveWords());
      }
      heap.collect();
      assertThat(useOf(heap).liveWords()).isEqualTo(before.liveWords());
      assertThat(useOf(heap).deadWords()).isZero();
    }
  }

  private static Use useOf(Heap heap) {
    HeapSurvey survey = new HeapSurvey(heap);
    return survey.use(0, survey.heapWords());
  }

  @Test
  void mapTellsCompactionFromFragmentation() {
    try (TestLisp sliding = TestLisp.plain(CollectorKind.FUSUMA);
        TestLisp sweeping = TestLisp.plain(CollectorKind.MARK_SWEEP)) {
      sliding.eval(EVERY_OTHER_ONE_DEAD);
      sweeping.eval(EVERY_OTHER_ONE_DEAD);
      assertThat(printed(sliding, "(heap-map)")).contains("%".repeat(40));
      assertThat(printed(sliding, "(gc) (heap-map)"))
          .contains("#".repeat(40))
          .doesNotContain("%%", "::");
      assertThat(printed(sweeping, "(gc) (heap-map)")).contains(":".repeat(40), "pieces");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MORRIS", "BAKER"})
  void inspectFollowsFieldsByName(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      lisp.eval("(setq o (object 'x 1 'y (vector 2 '(a b)))) (object-set o 'z \"hello\")");
      assertThat(printed(lisp, "(inspect o)"))
          .containsSubsequence("layout", "keys (x y z)", "identity", "prototype", "overflow")
          .containsPattern(" x +1\n");
      assertThat(printed(lisp, "(inspect o 'layout 'map)")).containsPattern("key-2 +z\n");
      assertThat(printed(lisp, "(inspect o 'overflow 'z)")).containsPattern("bytes-0 +hell\n");
      assertThat(printed(lisp, "(inspect o 'y 1)")).containsPattern("value +b\n");
      assertThat(printed(lisp, "(inspect (make-table))")).doesNotContain("element-");
      assertThat(lisp.eval("(inspect o 'identity)")).isEqualTo("error err:argument-type identity");
      assertThat(lisp.eval("(inspect 1 'car)")).isEqualTo("error err:argument-type car");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MORRIS", "FUSUMA", "BAKER"})
  void shapesCountsTheLiveObjectsUnderTheirParents(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind, 5)) {
      assertThat(printed(lisp, "(shapes)")).startsWith("No object");
      lisp.eval(
          "(setq all (list (object 'x 1 'w 2) (object 'x 1 'y 2) (object 'x 3 'y 4) (object 'q 1)"
              + " (object 'a 1 'b 2))) (object-delete (car (last all)) 'a) (object 'x 1 'dead 2)");
      assertThat(printed(lisp, "(shapes)").lines().skip(1))
          .map(line -> line.replaceAll("(\\w) +(\\d+)\\b.*", "$1 $2"))
          .containsExactly("no keys 0", "+ x 0", "| + y 2", "| + w 1", "+ q 1", "dictionaries 1");
    }
  }

  @Test
  void stepsAndScavengesAreExplained() {
    try (TestLisp baker = TestLisp.plain(CollectorKind.BAKER);
        TestLisp generational = TestLisp.plain(CollectorKind.GENERATIONAL)) {
      assertThat(printed(baker, "(gc-explain 'step)")).contains("flip", "(step)", "began a cycle");
      while (baker.vm().heap.isMidCycle()) {
        baker.eval("(gc-explain 'step)");
      }
      assertThat(baker.output()).containsSubsequence("goes on", "completed a trace");
      assertThat(printed(generational, "(gc-explain 'scavenge)")).contains("(scavenge)");
      assertThat(baker.eval("(gc-explain 'all)")).isEqualTo("error err:argument-type all");
    }
  }

  @Test
  void promptTellsOfStressAndOfAMove() {
    try (TestLisp lisp = TestLisp.plain()) {
      List<String> notes = new ArrayList<>();
      notes.addAll(PromptNotes.of(lisp.vm()).next());
      lisp.eval("(gc-stress 1000) (gc) (gc)");
      notes.addAll(PromptNotes.of(lisp.vm()).next());
      lisp.eval("(gc-stress nil) (gc-use 'lisp2)");
      notes.addAll(PromptNotes.of(lisp.vm()).next());
      assertThat(notes)
          .containsExactly("gc-stress 1000: 2 collections", "now on the fusuma heap, under lisp2");
    }
  }

  @Test
  void colourIsForTerminalsThatDoNotRefuseIt() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.vm().host.isTerminal = true;
      lisp.vm().host.environment.put("TERM", "xterm");
      lisp.vm().host.environment.put("NO_COLOR", "");
      assertThat(printed(lisp, "(heap-map)")).contains("\033[32m#");
      lisp.vm().host.environment.put("NO_COLOR", "1");
      assertThat(printed(lisp, "(heap-map)")).doesNotContain("\033");
    }
  }

  @ParameterizedTest
  @EnumSource(CollectorKind.class)
  void explanationHasThePassesThatRan(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.plain(kind)) {
      lisp.eval("(setq done nil) (finalize (list 1) '(lambda (x) (setq done t)))");
      String text = printed(lisp, "(gc-explain)");
      assertThat(lisp.vm().heap.monitor.passes()).isNotEmpty();
      for (Pass pass : lisp.vm().heap.monitor.passes()) {
        assertThat(text)
            .containsSubsequence(pass.name(), Units.count(pass.count()), Units.nanos(pass.nanos()));
      }
      assertThat(lisp.eval("done")).isEqualTo("t");
    }
  }
}
