package utilisp.gc;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * How much a run of the tests takes on: the long profile crosses everything, the default one
 * spreads costly tests over the collectors, and {@code tests/run --gc NAME} keeps to one. As an
 * extension of every test, it skips the calls that are given another collector than that one.
 */
public final class TestScope implements InvocationInterceptor {
  public static final boolean LONG = Boolean.getBoolean("utilisp.long");

  private static final String CHOSEN = System.getProperty("utilisp.gc", "");

  /** Whether no collector is to be left out to save time, as the chosen one must not be. */
  public static boolean isFullCross() {
    return LONG || !CHOSEN.isEmpty();
  }

  /** The collectors of the {@code turn}th of many like tests, which take one each in rotation. */
  public static List<CollectorKind> spread(int turn) {
    CollectorKind[] all = CollectorKind.values();
    return isFullCross()
        ? Stream.of(all).filter(TestScope::isChosen).toList()
        : List.of(all[Math.floorMod(turn, all.length)]);
  }

  /** A collector at random, among those that the run takes on. */
  public static CollectorKind any(Random random) {
    List<CollectorKind> kinds = spread(random.nextInt());
    return kinds.get(random.nextInt(kinds.size()));
  }

  private static boolean isChosen(CollectorKind kind) {
    return CHOSEN.isEmpty() || kind.collectorName().equals(CHOSEN);
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> call, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    if (Stream.of(CollectorKind.values()).noneMatch(TestScope::isChosen)) {
      throw new IllegalArgumentException("there is no collector " + CHOSEN);
    }
    for (Object argument : method.getArguments()) {
      Assumptions.assumeTrue(!(argument instanceof CollectorKind kind) || isChosen(kind));
    }
    call.proceed();
  }
}
