package utilisp.repl.test;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import utilisp.core.test.TestFailure;
import utilisp.core.test.TestResult;
import utilisp.core.vm.SourcePlace;

/** The failures of one file on several collectors, each told once, with those that have it. */
final class FailuresByCollector {
  /** Addresses and sizes differ between collectors, though the failure is the same. */
  private static final Pattern ADDRESS_OR_SIZE =
      Pattern.compile("(?<=#)[0-9]+|[0-9]+(?= (more bytes|KB))");

  /** What makes two failures the same one. */
  private record Kind(
      String test, @Nullable SourcePlace testPlace, @Nullable SourcePlace place, String summary) {}

  /** A check in a loop fails several times; {@code earlier} tells those apart. */
  private record Key(Kind kind, int earlier) {}

  private record Sighting(Suite suite, TestResult result, TestFailure failure) {}

  private final Map<Key, List<Sighting>> sightings = new LinkedHashMap<>();
  private final int collectorsRun;
  private final int collectorsChosen;

  /** Fewer collectors have run than were chosen if the run was stopped early. */
  FailuresByCollector(List<Suite> suites, int collectorsChosen) {
    this.collectorsRun = suites.size();
    this.collectorsChosen = collectorsChosen;
    for (Suite suite : suites) {
      Multiset<Kind> seen = HashMultiset.create();
      for (TestResult result : suite.results()) {
        for (TestFailure failure : result.failures()) {
          Kind kind =
              new Kind(result.name(), result.place(), failure.place(), masked(failure.summary()));
          sightings
              .computeIfAbsent(new Key(kind, seen.add(kind, 1)), key -> new ArrayList<>())
              .add(new Sighting(suite, result, failure));
        }
      }
    }
  }

  /** Each failure as the first collector with it saw it, and a line that repeats that run. */
  @SuppressWarnings("ReferenceEquality") // Two runs of a test are two, however alike.
  String report(BiFunction<Suite, TestResult, String> repeatLine) {
    StringBuilder text = new StringBuilder();
    List<List<Sighting>> all = List.copyOf(sightings.values());
    for (int i = 0; i < all.size(); i++) {
      Sighting first = all.get(i).get(0);
      text.append(first.failure().with(List.of(scope(all.get(i)))).report(first.result().name()));
      if (i + 1 == all.size() || all.get(i + 1).get(0).result() != first.result()) {
        text.append(repeatLine.apply(first.suite(), first.result()));
      }
    }
    return text.toString();
  }

  private String scope(List<Sighting> same) {
    List<String> names = same.stream().map(each -> each.suite().collector.toString()).toList();
    String scope =
        same.size() == collectorsChosen
            ? "on all " + collectorsChosen + " collectors"
            : (collectorsRun == collectorsChosen ? "only on " : "on ") + String.join(", ", names);
    long variants =
        same.stream().map(each -> masked(each.failure().details().toString())).distinct().count();
    return variants == 1 ? scope : scope + "; the details differ, and are those on " + names.get(0);
  }

  private static String masked(String text) {
    return ADDRESS_OR_SIZE.matcher(text).replaceAll("");
  }
}
