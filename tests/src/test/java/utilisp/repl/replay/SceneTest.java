package utilisp.repl.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.Timeout.ThreadMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import utilisp.core.load.Source;
import utilisp.core.vm.Host;
import utilisp.gc.CollectorKind;
import utilisp.repl.replay.scene.SceneException;
import utilisp.repl.replay.scene.SceneLisp;
import utilisp.repl.replay.story.Story;

/** What a form's scene holds, and what its roots are. */
class SceneTest {
  private static Story story(String program) {
    return Replays.record(Replays.scene("test", program), CollectorKind.MARK_SWEEP, null).story();
  }

  private static List<String> kinds(Story story) {
    return story.objects().stream().map(Story.ObjectInfo::kind).toList();
  }

  private static List<String> roots(Story story) {
    return story.roots().stream().map(Story.RootInfo::name).toList();
  }

  private static List<String> firstValues(Story story) {
    return story.steps().get(0).words().stream()
        .filter(word -> word.form().equals("value"))
        .map(Story.WordView::text)
        .toList();
  }

  @Test
  void holdsTheLastFormsGarbageButNeitherEarlierFormsNorMacroExpansions() {
    Story story =
        story(
            """
            (defmacro pair (x) `(cons ,x ,x))
            (setq big (vector 5000))
            (let ((x nil)) (do ((i 0 (1+ i))) ((= i 2)) (setq x (pair i))) x)
            """);
    assertThat(kinds(story)).containsExactly("cons", "cons");
    assertThat(Replays.sentences(story).get(0))
        .startsWith("The roots lead to B.")
        .endsWith("A is garbage.");
  }

  @Test
  void olderAtomsAndLargeDataAppearByNameAndSmallDataAreDrawn() {
    Story story =
        story("(setq big (vector 5000) small (list 1 2))\n(list 'name \"text\" big (cdr small))");
    assertThat(kinds(story)).hasSize(5);
    assertThat(firstValues(story))
        .contains("name", "\"text\"", "2")
        .anyMatch(text -> text.startsWith("V#"));
  }

  @Test
  void olderDataThatTheFormReturnsAreItsScene() {
    Story story = story("(setq data (list (object 'x 1) (reference (vector 2) 1)))\ndata");
    assertThat(kinds(story))
        .contains("cons", "object", "layout", "property-map", "vector", "reference");
    assertThat(roots(story)).containsExactly("data", "result");
    assertThat(Replays.sentences(story).get(0)).endsWith("none is garbage.");
  }

  @Test
  void everyFieldOfATableHasALabel() {
    assertThat(story("(make-table)").objects())
        .filteredOn(object -> object.kind().equals("table"))
        .singleElement()
        .satisfies(table -> assertThat(table.fields()).noneMatch(label -> label.startsWith("[")));
  }

  @Test
  void hiddenBindingsPendingArgumentsAndOlderHoldersAreRoots() {
    Story story =
        story(
            """
            (let ((x (list 1)))
              (putprop 'holder (list 2) 'p)
              (let ((x nil)) (list (list 3) (gc))))
            """);
    assertThat(roots(story)).contains("outer x", "temporary", "holder's plist");
    assertThat(Replays.sentences(story).get(0)).endsWith("none is garbage.");
  }

  @Test
  void theFormSeesWeakPointersClearedAndFinalizersRun() {
    Story story =
        story(
            """
            (let ((weak (weak-cons (list 1) nil)) (saved 'never))
              (finalize (list 'revived) '(lambda (x) (setq saved x)))
              (gc)
              (cons (weak-car weak) saved))
            """);
    assertThat(String.join("\n", Replays.sentences(story)))
        .containsSubsequence("function is due", "the car of B is cleared", "sets saved to C");
  }

  @Test
  @Timeout(value = 20, threadMode = ThreadMode.SEPARATE_THREAD)
  void aCompiledFunctionsAllocationsAndVariablesAreSeen() {
    Story story =
        story(
            """
            (defun make (x) (cons 0 0) (rplacd x (list 2)) (gc) (cons x x))
            (compile make)
            (make (list 1))
            """);
    assertThat(Replays.sentences(story))
        .contains("The collection is over. It has freed B: 3 words.", "The form returns D.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(defun spin () (loop)) (compile spin) (spin)",
        "(loop)",
        "(let ((x (list 1))) (rplacd x x) (memq 2 x))"
      })
  void aFormThatNeverEndsCanBeStopped(String form) {
    AtomicInteger polls = new AtomicInteger();
    Runnable poll =
        () -> {
          if (polls.incrementAndGet() > 1000) {
            throw new CancellationException();
          }
        };
    Host host =
        new Host(InputStream.nullInputStream(), OutputStream.nullOutputStream(), System.err);
    SceneLisp lisp = new SceneLisp(host, CollectorKind.MORRIS, 1 << 10, poll);
    assertThatThrownBy(() -> lisp.evaluate("endless", Source.text("endless.l", form)))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void aSceneThatIsTooLargeIsRefusedWithItsSizeAndTheLimit() {
    assertThatThrownBy(() -> story("(let ((x nil)) (do ((i 0 (1+ i))) ((= i 500) x) (push i x)))"))
        .isInstanceOf(SceneException.class)
        .hasMessageContaining("2,000 words in 500 objects, and the limit is 1,600 words");
    assertThatThrownBy(() -> story("(do ((i 0 (1+ i))) ((= i 70)) (gc-step))"))
        .hasMessageContaining("71 collections, and the limit is 64");
    assertThatThrownBy(() -> story("(vector 100000000)"))
        .hasMessageContaining("more than 100,000,000 words");
  }
}
