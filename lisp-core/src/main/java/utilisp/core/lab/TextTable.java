package utilisp.core.lab;

import java.util.ArrayList;
import java.util.List;

/** Rows of text in aligned columns. */
public final class TextTable {
  private static final String GAP = "  ";

  private final String alignments;
  private final List<String[]> rows = new ArrayList<>();

  /** Takes a letter for each column: {@code l} aligns it left, {@code r} right. */
  public TextTable(String alignments) {
    this.alignments = alignments;
  }

  /** Adds a row, which may leave out its last cells. */
  public TextTable row(String... cells) {
    rows.add(cells);
    return this;
  }

  public TextTable row(List<String> cells) {
    return row(cells.toArray(new String[0]));
  }

  /** Every line ends in a newline. */
  @Override
  public String toString() {
    int[] widths = new int[alignments.length()];
    for (String[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        widths[i] = Math.max(widths[i], row[i].length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (String[] row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.length; i++) {
        String padding = " ".repeat(widths[i] - row[i].length());
        line.append(alignments.charAt(i) == 'l' ? row[i] + padding : padding + row[i]).append(GAP);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
