package utilisp.core.limits;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Throwables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.core.eval.SpecialForm;
import utilisp.core.limits.Sandbox.Effect;
import utilisp.core.limits.Sandbox.End;
import utilisp.core.vm.BuiltinInfo;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

/**
 * Calls every built-in, macro and special form with arguments of every type. No Java exception may
 * escape, the heap must verify, and neither stress, the collector nor the engine may change what
 * happens: a word that is held across an allocation shows as a difference.
 */
class EveryBuiltinTest {
  private static final boolean LONG = TestScope.LONG;
  private static final int FIRST_SEED = Integer.getInteger("utilisp.seed", 1);
  private static final int SEEDS = Integer.getInteger("utilisp.seeds", LONG ? 4 : 1);
  private static final String CHOSEN = System.getProperty("utilisp.builtins", ".*");
  private static final int CALLS = LONG ? 24 : 4;

  /** For all calls of one subject. It ends a call that hangs where no step is counted. */
  private static final Duration PATIENCE = Duration.ofSeconds(LONG ? 300 : 60);

  /** How many calls are tried, without stress, in search of the one that allocates most. */
  private static final int SEARCH = LONG ? 80 : 25;

  /** The search goes on so long if no call has succeeded. */
  private static final int LONGEST_SEARCH = 1500;

  /** Calls may spoil a Lisp for the later ones, so the search takes a new one after so many. */
  private static final int CALLS_PER_SCOUT = 100;

  /** A call that allocates more is stressed less often than at every allocation. */
  private static final int FULLY_STRESSED_BYTES = LONG ? 4096 : 512;

  /**
   * Only a loop, a retry, circular data or a huge count may keep a call from ending within its
   * steps.
   */
  private static final Pattern MAY_BE_ENDLESS =
      Pattern.compile("\\((loop|do|dos|do\\*|prog|retry-frame|ring|knot)[ )]|134217727");

  /** These tell of the clock, the heap or the stack, or act when something is collected. */
  private static final Pattern VARYING =
      Pattern.compile(
          "gc.*|heap.*|.*heapK?|.*(size|free)|.*stack.*|address|room|inspect|why-alive|profile.*"
              + "|frames|check-collected|for-all|shapes|.*time|rand|finalize|make-ephemeron|weak-cons|backtrace|oldvalue|deftest.*");

  /** Compiled, the exits need a target in the text, and apropos shows its caller as compiled. */
  private static final Set<String> DIFFER_COMPILED = Set.of("return", "exit", "apropos");

  /** Under stress these soon call the function that they were given, and that may fail. */
  private static final Set<String> CALLS_BACK = Set.of("finalize", "make-ephemeron");

  private static final String REFUSED = "cannot compile";

  private record Subject(String name, boolean takesForms, int fewest, int most) {
    Call randomCall(Random random) {
      int count = fewest + random.nextInt(most - fewest + 1);
      List<String> parts =
          new ArrayList<>(Stream.generate(() -> part(random)).limit(count).toList());
      if (takesForms && random.nextInt(8) == 0) {
        parts.add(". x");
      }
      return new Call(name, parts, takesForms);
    }

    /** Changes one part; a number may become a constant of the code. */
    Call vary(Call call, Random random) {
      if (call.parts().isEmpty() || random.nextInt(6) == 0) {
        return randomCall(random);
      }
      List<String> parts = new ArrayList<>(call.parts());
      String other = parts.get(random.nextInt(parts.size()));
      boolean alike = !takesForms && random.nextInt(3) == 0;
      parts.set(
          random.nextInt(parts.size()), alike ? Samples.valueLike(other, random) : part(random));
      boolean numbers = parts.stream().allMatch(part -> part.matches("[-.^0-9]+"));
      return new Call(name, parts, takesForms || (numbers && random.nextBoolean()));
    }

    private String part(Random random) {
      return takesForms ? Samples.part(random) : Samples.value(random);
    }
  }

  private final List<String> faults = new ArrayList<>();

  @Test
  void noCallDoesHarmOrDependsOnTheCollector() {
    List<Subject> subjects =
        subjects().stream().filter(subject -> subject.name().matches(CHOSEN)).toList();
    assertThat(subjects).as("built-ins that match %s", CHOSEN).isNotEmpty();
    // The sandboxes run on this Lisp's thread, for its deep stack.
    try (TestLisp host = TestLisp.plain()) {
      for (int seed : IntStream.range(FIRST_SEED, FIRST_SEED + SEEDS).toArray()) {
        for (Subject subject : subjects) {
          Search search = new Search(subject, seed);
          try {
            host.run(() -> exercise(search, seed), PATIENCE);
          } catch (AssertionError hang) {
            // Its thread cannot be stopped, so the search goes no further.
            faults.add("seed %d: %s did not end".formatted(seed, search.call));
            throw new AssertionError(String.join("\n", faults), hang);
          }
        }
      }
    }
    assertThat(String.join("\n", faults)).isEmpty();
  }

  @Test
  void everyListedNameIsASubject() {
    assertThat(subjects())
        .extracting(Subject::name)
        .containsAll(GivenCalls.NEVER_SUCCEED.keySet())
        .containsAll(GivenCalls.SUCCESSES.keySet());
  }

  private static List<Subject> subjects() {
    List<Subject> subjects = new ArrayList<>();
    for (BuiltinInfo info : BuiltinInfo.all()) {
      int most = info.maxArgs() < 0 ? info.minArgs() + 3 : info.maxArgs();
      subjects.add(
          info.macro()
              ? new Subject(info.name(), true, 0, 4)
              : new Subject(info.name(), false, info.minArgs(), most));
    }
    for (SpecialForm form : SpecialForm.values()) {
      subjects.add(new Subject(form.lispName(), true, 0, 4));
    }
    return subjects;
  }

  private void exercise(Search search, int seed) {
    Subject subject = search.subject;
    CollectorKind kind = search.kind;
    Engine engine = search.engine;
    boolean ownMeaning = subject.takesForms() || DIFFER_COMPILED.contains(subject.name());
    Engine reference = engine == Engine.COMPILED && ownMeaning ? engine : Engine.INTERPRETED;
    try {
      boolean canSucceed = GivenCalls.canSucceed(subject.name());
      // A call may owe its success to what earlier ones left in the scout, and then fails here.
      do {
        search.findSuccess(canSucceed);
        for (search.calls = 0; search.calls < CALLS; ) {
          try (Sandbox plain = new Sandbox(CollectorKind.MORRIS, reference, false);
              Sandbox stressed = new Sandbox(kind, engine, true)) {
            search.compare(plain, stressed, engine == Engine.COMPILED && reference != engine);
          }
        }
      } while (canSucceed && !search.comparedASuccess && search.tries < LONGEST_SEARCH);
      // A macro's argument can throw before the macro has done anything, which counts as success.
      if (search.comparedASuccess != canSucceed && (canSucceed || !subject.takesForms())) {
        faults.add(
            canSucceed
                ? "no call of %s succeeded; give one in GivenCalls. %s"
                    .formatted(subject.name(), search.firstOutcome)
                : subject.name() + " succeeded, though GivenCalls says that it cannot");
      }
    } catch (RuntimeException | AssertionError | StackOverflowError fault) {
      List<String> trace = Throwables.getStackTraceAsString(fault).lines().limit(5).toList();
      faults.add(
          "seed %d, %s, %s: %s%n%s"
              .formatted(seed, kind, engine, search.call, String.join("\n", trace)));
    }
  }

  /** Stays near the last call that was no error, so as to get past the checks of types. */
  private final class Search {
    private final Subject subject;
    private final Random random;
    private final CollectorKind kind;
    private final Engine engine;
    private Call best;
    private volatile Call call;
    private int calls;
    private int tries;
    private String complaint = "";
    private long mostBytes = -1;
    private boolean comparedASuccess;
    private String firstOutcome = "";

    Search(Subject subject, int seed) {
      this.subject = subject;
      random = new Random(31L * subject.name().hashCode() + 1_000_003L * seed);
      kind = TestScope.any(random);
      engine = Engine.values()[random.nextInt(Engine.values().length)];
      best = subject.randomCall(random);
      call = best;
    }

    void findSuccess(boolean canSucceed) {
      String given = GivenCalls.SUCCESSES.get(subject.name());
      if (given != null) {
        best = new Call("progn", List.of(given), true);
        tries = LONGEST_SEARCH;
        return;
      }
      mostBytes = -1;
      int enough = tries + SEARCH;
      BooleanSupplier goesOn =
          () -> tries < enough || (canSucceed && mostBytes < 0 && tries < LONGEST_SEARCH);
      while (goesOn.getAsBoolean()) {
        try (Sandbox scout = new Sandbox(CollectorKind.MORRIS, Engine.INTERPRETED, false)) {
          boolean usable = true;
          for (int i = 0; usable && i < CALLS_PER_SCOUT && goesOn.getAsBoolean(); i++) {
            call = subject.vary(best, random);
            usable = tryNext(scout);
          }
        }
      }
    }

    /**
     * A change is kept if it changes the complaint: the part complained of was then replaced. Of
     * the calls that succeed, the one that allocates most is best. Returns whether the scout can go
     * on.
     */
    private boolean tryNext(Sandbox scout) {
      tries++;
      Effect effect = performCounted(scout);
      if (effect.isSuccess() && effect.bytes() > mostBytes) {
        best = call;
        mostBytes = effect.bytes();
      } else if (mostBytes < 0 && effect.isComplete() && !effect.error().equals(complaint)) {
        best = call;
        complaint = effect.error();
      }
      return effect.isComplete();
    }

    private Effect performCounted(Sandbox sandbox) {
      Effect effect = sandbox.performCounted(call);
      if (effect.end() == End.OUT_OF_STEPS) {
        assertThat(call.toString()).as("a call that did not end").containsPattern(MAY_BE_ENDLESS);
      }
      return effect;
    }

    /** Ends early at a call that was cut short, after which the two Lisps differ. */
    void compare(Sandbox plain, Sandbox stressed, boolean warns) {
      while (calls < CALLS) {
        call = calls++ == 0 ? best : subject.vary(best, random);
        Effect expected = performCounted(plain);
        if (calls == 1) {
          firstOutcome = call + " " + expected.end() + " " + expected.error();
        }
        if (!expected.isComplete()) {
          return;
        }
        Effect actual = stressed.perform(call, 1 + (int) (expected.bytes() / FULLY_STRESSED_BYTES));
        comparedASuccess |= expected.isSuccess();
        if (!call.name().equals(subject.name())) {
          best = subject.randomCall(random); // A given form has no parts to vary.
        } else if (expected.isSuccess()) {
          best = call;
        }
        if (CALLS_BACK.contains(subject.name()) && expected.isSuccess() && !actual.isSuccess()) {
          return;
        }
        assertThat(actual.isSuccess())
            .as("%s against %s", actual, expected)
            .isEqualTo(expected.isSuccess());
        boolean wordedOtherwise = subject.takesForms() && isRefusedOnly(actual, expected);
        if (!VARYING.matcher(subject.name()).matches() && !wordedOtherwise) {
          assertThat(actual.error()).isEqualTo(expected.error());
          assertThat(actual.values()).isEqualTo(expected.values());
          assertThat(warns ? withoutWarnings(actual.output()) : actual.output())
              .isEqualTo(warns ? withoutWarnings(expected.output()) : expected.output());
        }
      }
    }
  }

  /**
   * Steps are counted by an interrupt that always waits, and {@code compile} then passes on the
   * error of a malformed macro call, where it would otherwise refuse the form in its own words.
   */
  private static boolean isRefusedOnly(Effect uncounted, Effect counted) {
    return uncounted.error().startsWith(REFUSED) && !counted.error().startsWith(REFUSED);
  }

  private static String withoutWarnings(String output) {
    return output.replaceAll("warning: .*\n", "");
  }
}
