package utilisp.core.lab;

import java.util.Locale;
import utilisp.core.lab.HeapSurvey.FreeRuns;
import utilisp.core.lab.HeapSurvey.Use;
import utilisp.gc.Heap;
import utilisp.gc.Region;

/**
 * Draws a heap as rows of characters, region by region. The scale depends on the heap's size alone,
 * so that pictures from before and after a collection can be compared.
 */
final class HeapMap {
  private static final int COLUMNS = 64;
  private static final int ROWS = 16;

  /** From this many on, free rows that follow each other are drawn as one. */
  private static final int FOLDED_ROWS = 3;

  /** A cell with less than this share of something else is drawn as if it had none. */
  private static final int NEGLIGIBLE_PERCENT = 10;

  private static final String RESET = "\033[0m";

  private enum Glyph {
    LIVE('#', "live", "32"),
    MIXED('%', "live and dead", "33"),
    DEAD('x', "dead", "31"),
    HOLED(':', "live and free", "36"),
    FREE('.', "free", "2");

    final char character;
    final String meaning;
    final String colour;

    Glyph(char character, String meaning, String rendition) {
      this.character = character;
      this.meaning = meaning;
      this.colour = "\033[" + rendition + "m";
    }

    static Glyph of(Use use) {
      int negligible = use.words() * NEGLIGIBLE_PERCENT / 100;
      if (use.liveWords() == 0) {
        return use.deadWords() == 0 ? FREE : DEAD;
      } else if (use.deadWords() > negligible) {
        return MIXED;
      }
      return use.freeWords() > negligible ? HOLED : LIVE;
    }
  }

  private final HeapSurvey survey;
  private final boolean coloured;
  private final int cellWords;
  private final StringBuilder text = new StringBuilder();

  private HeapMap(HeapSurvey survey, boolean coloured) {
    this.survey = survey;
    this.coloured = coloured;
    this.cellWords = Math.max(1, survey.heapWords() / (COLUMNS * ROWS));
  }

  static String draw(Heap heap, boolean coloured) {
    HeapMap map = new HeapMap(new HeapSurvey(heap), coloured);
    map.text.append(Room.title(heap)).append('\n');
    map.survey.regions().forEach(map::drawRegion);
    map.drawLegend();
    return map.text.toString();
  }

  private void drawRegion(Region region) {
    Use use = survey.use(region.start(), region.end());
    text.append('\n').append(region.name()).append(": ");
    text.append(Units.words(use.liveWords())).append(" live, ");
    text.append(Units.words(use.deadWords())).append(" dead, ");
    text.append(Units.words(use.freeWords())).append(" free");
    FreeRuns runs = survey.freeRuns(region.start(), region.end());
    if (runs.count() > 1) {
      text.append(" in ").append(Units.count(runs.count(), "piece"));
      text.append(", the largest ").append(Units.words(runs.largestWords()));
    }
    text.append('\n');
    int start = region.start();
    while (start < region.end()) {
      start = drawRow(start, region.end());
    }
  }

  /** Returns the address at which the next row starts. */
  private int drawRow(int start, int regionEnd) {
    int rowWords = cellWords * COLUMNS;
    int freeEnd = start;
    while (freeEnd < regionEnd && isFree(freeEnd, Math.min(regionEnd, freeEnd + rowWords))) {
      freeEnd = Math.min(regionEnd, freeEnd + rowWords);
    }
    text.append(String.format(Locale.ROOT, "%10d  ", start));
    if (freeEnd - start >= FOLDED_ROWS * rowWords) {
      String label = " " + Units.words(freeEnd - start) + " free ";
      int left = (COLUMNS - label.length()) / 2;
      paint(Glyph.FREE, ".".repeat(left) + label + ".".repeat(COLUMNS - left - label.length()));
      text.append('\n');
      return freeEnd;
    }
    int end = Math.min(regionEnd, start + rowWords);
    for (int cell = start; cell < end; cell += cellWords) {
      Glyph glyph = Glyph.of(survey.use(cell, Math.min(end, cell + cellWords)));
      paint(glyph, String.valueOf(glyph.character));
    }
    text.append('\n');
    return end;
  }

  private boolean isFree(int start, int end) {
    return survey.use(start, end).freeWords() == end - start;
  }

  private void drawLegend() {
    text.append('\n');
    for (Glyph glyph : Glyph.values()) {
      paint(glyph, String.valueOf(glyph.character));
      text.append(' ').append(glyph.meaning).append(glyph == Glyph.FREE ? "\n" : "   ");
    }
    text.append("A character is ").append(Units.words(cellWords));
    text.append("; a row starts with its word address.\n");
  }

  private void paint(Glyph glyph, String characters) {
    text.append(coloured ? glyph.colour + characters + RESET : characters);
  }
}
