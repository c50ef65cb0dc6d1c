package utilisp.repl.replay.view;

import java.util.List;
import java.util.Locale;
import utilisp.repl.replay.story.Story;
import utilisp.repl.replay.story.Story.Chapter;
import utilisp.repl.replay.story.Story.Step;

/** A replay as plain text: every step, and the heap before and after each pause. */
public final class Listing {
  private static final int COLUMNS = 100;
  private static final String INDENT = " ".repeat(6);

  private final Story story;
  private final TextPicture picture;
  private final StringBuilder text = new StringBuilder();

  private Listing(Story story) {
    this.story = story;
    picture = new TextPicture(story);
  }

  public static String of(Story story) {
    Listing listing = new Listing(story);
    listing.text.append(title(story.heading())).append('\n');
    if (!story.heading().about().isEmpty()) {
      listing.paragraph("", "", story.heading().about());
    }
    story.chapters().forEach(listing::chapter);
    return listing.text.toString();
  }

  static String title(Story.Heading heading) {
    return "%s, under %s on the %s heap%s"
        .formatted(
            heading.scene(),
            heading.collector(),
            heading.heap(),
            heading.marker() == null ? "" : ", marking by " + heading.marker());
  }

  static String title(Chapter chapter) {
    return chapter.pause().isEmpty() ? chapter.name() : chapter.pause() + ": " + chapter.name();
  }

  private void chapter(Chapter chapter) {
    text.append("\n== ").append(title(chapter));
    text.append(chapter.stepCount() == 0 ? " (writes nothing)\n" : "\n");
    if (chapter.stepCount() > 0 && !chapter.explanation().isEmpty()) {
      paragraph("", "", chapter.explanation());
      text.append('\n');
    }
    for (int n = chapter.firstStep(); n < chapter.firstStep() + chapter.stepCount(); n++) {
      step(n);
    }
    if (chapter.firstStep() == 0 || chapter.name().equals(Chapter.RESULT)) {
      heap(chapter.firstStep());
    }
  }

  private void step(int number) {
    Step step = story.steps().get(number);
    paragraph(String.format(Locale.ROOT, "%4d  ", number), INDENT, step.plainSentence());
    String place = "";
    if (!step.calls().isEmpty()) {
      Story.Call call = step.calls().get(step.shownCall());
      place = call.file() + ":" + call.line();
    }
    for (Story.Change write : step.writes()) {
      text.append(
          String.format(Locale.ROOT, "%s  %-28s %s\n", INDENT, place, picture.describe(write)));
      place = "";
    }
    if (step.writes().size() == Step.MAX_LISTED_WRITES
        && step.writeCount() > step.writes().size()) {
      text.append(INDENT)
          .append("  and more: ")
          .append(step.writeCount())
          .append(" writes in all\n");
    }
  }

  private void heap(int step) {
    picture.seek(step);
    text.append('\n');
    for (List<TextPicture.Span> line : picture.lines(COLUMNS - INDENT.length())) {
      text.append(INDENT);
      line.forEach(span -> text.append(span.text()));
      text.append('\n');
    }
  }

  private void paragraph(String firstIndent, String indent, String words) {
    String margin = firstIndent;
    for (String line : TextPicture.wrap(words, COLUMNS - indent.length())) {
      text.append(margin).append(line).append('\n');
      margin = indent;
    }
  }
}
