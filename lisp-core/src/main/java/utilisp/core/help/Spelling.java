package utilisp.core.help;

import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds the names that a misspelt one may stand for. */
public final class Spelling {
  private static final int MOST_SUGGESTIONS = 3;

  /** A shorter name is one slip away from too many others. */
  private static final int LEAST_FOR_ONE_SLIP = 3;

  private static final int LEAST_FOR_TWO_SLIPS = 7;

  /** Longer names are not typed, and would take quadratic time. */
  private static final int LONGEST = 100;

  private Spelling() {}

  /** "did you mean ...?" with the nearest of the known names, or null if none is near. */
  public static @Nullable String suggestion(String name, Collection<String> known) {
    if (name.length() > LONGEST) {
      return null;
    }
    String wanted = name.toLowerCase(Locale.ROOT);
    int best =
        name.length() >= LEAST_FOR_TWO_SLIPS ? 2 : name.length() >= LEAST_FOR_ONE_SLIP ? 1 : 0;
    Set<String> nearest = new TreeSet<>();
    for (String candidate : known) {
      if (Math.abs(candidate.length() - name.length()) <= best && !candidate.equals(name)) {
        int slips = slips(wanted, candidate.toLowerCase(Locale.ROOT));
        if (slips < best) {
          best = slips;
          nearest.clear();
        }
        if (slips == best && nearest.size() < MOST_SUGGESTIONS) {
          nearest.add(candidate);
        }
      }
    }
    if (nearest.isEmpty()) {
      return null;
    }
    String question = "did you mean " + String.join(" or ", nearest) + "?";
    return best == 0 ? question + " Case matters." : question;
  }

  /** The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
  private static int slips(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
