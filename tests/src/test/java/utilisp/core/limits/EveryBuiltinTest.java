package utilisp.core.limits;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import utilisp.core.TestLisp;
import utilisp.core.eval.SpecialForm;
import utilisp.core.limits.Sandbox.Effect;
import utilisp.core.vm.BuiltinInfo;
import utilisp.gc.CollectorKind;

/**
 * Calls every built-in, macro and special form with arguments of every type. No Java exception may
 * escape, the heap must verify, and neither stress, the collector nor the engine may change what
 * happens: a word that is held across an allocation shows as a difference.
 */
class EveryBuiltinTest {
  private static final boolean LONG = Boolean.getBoolean("utilisp.long");
  private static final int FIRST_SEED = Integer.getInteger("utilisp.seed", 1);
  private static final int SEEDS = Integer.getInteger("utilisp.seeds", LONG ? 4 : 1);
  private static final int BATCH = 20;
  private static final int CALLS = LONG ? 24 : 6;

  /** How many calls are tried, without stress, in search of one that is no error. */
  private static final int SEARCH = LONG ? 80 : 25;

  /** These tell of the clock, the heap or the stack, or act when something is collected. */
  private static final Pattern VARYING =
      Pattern.compile(
          "gc.*|heap.*|.*heapK?|.*(size|free)|.*stack.*|address|room|inspect|why-alive|profile.*"
              + "|.*time|rand|finalize|make-ephemeron|weak-cons|backtrace|oldvalue|deftest.*");

  /** Compiled, these need a target in the text. */
  private static final Set<String> EXITS = Set.of("return", "exit");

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
      parts.set(random.nextInt(parts.size()), part(random));
      boolean numbers = parts.stream().allMatch(part -> part.matches("[-.^0-9]+"));
      return new Call(name, parts, takesForms || (numbers && random.nextBoolean()));
    }

    private String part(Random random) {
      return takesForms ? Samples.part(random) : Samples.value(random);
    }
  }

  private final List<String> faults = new ArrayList<>();
  private int compared;
  private int succeeded;
  private int searched;

  @Test
  void noCallDoesHarmOrDependsOnTheCollector() {
    List<Subject> subjects = subjects();
    // It lends its thread, which has a deep stack and a time limit.
    try (TestLisp lender = TestLisp.plain()) {
      for (int seed : IntStream.range(FIRST_SEED, FIRST_SEED + SEEDS).toArray()) {
        for (List<Subject> batch : Lists.partition(subjects, BATCH)) {
          lender.run(() -> batch.forEach(subject -> exercise(subject, seed)));
        }
      }
    }
    System.out.printf(
        "%d calls compared, %d of them no error; %d more tried%n", compared, succeeded, searched);
    assertThat(String.join("\n", faults)).isEmpty();
    assertThat(succeeded).isGreaterThan(compared / 4).isGreaterThan(subjects.size());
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

  private void exercise(Subject subject, int seed) {
    Random random = new Random(31L * subject.name().hashCode() + 1_000_003L * seed);
    CollectorKind kind = CollectorKind.values()[random.nextInt(CollectorKind.values().length)];
    Engine engine = Engine.values()[random.nextInt(Engine.values().length)];
    boolean ownMeaning = subject.takesForms() || EXITS.contains(subject.name());
    Engine reference = engine == Engine.COMPILED && ownMeaning ? engine : Engine.INTERPRETED;
    Search search = new Search(subject, random);
    try {
      search.findSuccess();
      while (search.calls < CALLS) {
        try (Sandbox plain = new Sandbox(CollectorKind.MORRIS, reference, false);
            Sandbox stressed = new Sandbox(kind, engine, true)) {
          search.compare(plain, stressed, engine == Engine.COMPILED && reference != engine);
        }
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
    private Call best;
    private Call call;
    private int calls;

    Search(Subject subject, Random random) {
      this.subject = subject;
      this.random = random;
      best = subject.randomCall(random);
      call = best;
    }

    /**
     * A change is kept if it changes the complaint: the part complained of was then replaced. Of
     * the calls that are no error, the one that allocates most is best.
     */
    void findSuccess() {
      try (Sandbox scout = new Sandbox(CollectorKind.MORRIS, Engine.INTERPRETED, false)) {
        String complaint = "";
        long mostBytes = -1;
        for (int tries = 0; tries < SEARCH; tries++, call = subject.vary(best, random)) {
          searched++;
          Effect effect = scout.perform(call);
          if (effect.costly()) {
            return;
          }
          if (effect.error().isEmpty() && effect.bytes() > mostBytes) {
            best = call;
            mostBytes = effect.bytes();
          } else if (mostBytes < 0 && !effect.error().equals(complaint)) {
            best = call;
            complaint = effect.error();
          }
        }
      }
    }

    /** Ends early at a call too costly to repeat, after which the two Lisps differ. */
    void compare(Sandbox plain, Sandbox stressed, boolean warns) {
      while (calls < CALLS) {
        call = calls++ == 0 ? best : subject.vary(best, random);
        Effect expected = plain.perform(call);
        if (expected.costly()) {
          return;
        }
        Effect actual = stressed.perform(call);
        compared++;
        if (expected.error().isEmpty()) {
          succeeded++;
          best = call;
        }
        if (!VARYING.matcher(subject.name()).matches()) {
          assertThat(actual.error()).isEqualTo(expected.error());
          assertThat(actual.values()).isEqualTo(expected.values());
          assertThat(warns ? withoutWarnings(actual.output()) : actual.output())
              .isEqualTo(expected.output());
        }
      }
    }
  }

  private static String withoutWarnings(String output) {
    return output.replaceAll("warning: .*\n", "");
  }
}
