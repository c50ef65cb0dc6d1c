package utilisp.repl.replay.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jline.keymap.BindingReader;
import org.jline.keymap.KeyMap;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.NonBlockingReader;
import utilisp.repl.replay.story.Story;
import utilisp.repl.replay.story.Story.Chapter;
import utilisp.repl.replay.story.Story.Step;
import utilisp.repl.replay.view.TextPicture.Span;

/** A replay on a terminal, one screen for each step. */
public final class ReplayStepper {
  private static final String HELP =
      "right/n next  left/b back  down/up pass  g/G ends  p play  ? about  q quit";
  private static final long PLAY_MILLIS = 1500;
  private static final long ESCAPE_MILLIS = 100;
  private static final int USUAL_COLUMNS = 80;
  private static final int USUAL_ROWS = 24;
  private static final int LEAST_COLUMNS = 20;
  private static final int SENTENCE_ROWS = 3;
  private static final Map<String, Integer> COLOURS =
      Map.of(
          "reversed", AttributedStyle.YELLOW,
          "link", AttributedStyle.MAGENTA,
          "displaced", AttributedStyle.MAGENTA,
          "forward", AttributedStyle.CYAN,
          "stale", AttributedStyle.CYAN,
          "updated", AttributedStyle.BLUE,
          "waiting", AttributedStyle.RED);

  private enum Command {
    NEXT,
    BACK,
    NEXT_PASS,
    LAST_PASS,
    FIRST,
    LAST,
    PLAY,
    ABOUT,
    QUIT,
    NONE
  }

  private final Story story;
  private final Terminal terminal;
  private final boolean coloured;
  private final TextPicture picture;
  private int step;
  private boolean playing;
  private boolean explaining;

  public ReplayStepper(Story story, Terminal terminal, boolean coloured) {
    this.story = story;
    this.terminal = terminal;
    this.coloured = coloured;
    picture = new TextPicture(story);
  }

  /** Returns when the user quits or the input ends, with the terminal as it was. */
  public void run() {
    // Ctrl-C is then a key like any other, and ends only the stepper.
    Attributes cooked = terminal.enterRawMode();
    try {
      terminal.puts(Capability.enter_ca_mode);
      interact();
    } finally {
      terminal.puts(Capability.exit_ca_mode);
      terminal.flush();
      terminal.setAttributes(cooked);
    }
  }

  private void interact() {
    BindingReader reader = new BindingReader(terminal.reader());
    KeyMap<Command> keys = keys();
    while (true) {
      draw();
      boolean timeIsUp =
          playing && reader.peekCharacter(PLAY_MILLIS) == NonBlockingReader.READ_EXPIRED;
      Command command = timeIsUp ? Command.NEXT : reader.readBinding(keys);
      if (command == null || command == Command.QUIT) {
        return;
      }
      explaining = command == Command.ABOUT && !explaining;
      step = Math.clamp(destination(command), 0, lastStep());
      playing = (timeIsUp || (command == Command.PLAY && !playing)) && step < lastStep();
    }
  }

  private static KeyMap<Command> keys() {
    KeyMap<Command> keys = new KeyMap<>();
    keys.setNomatch(Command.NONE);
    keys.setUnicode(Command.NONE);
    keys.setAmbiguousTimeout(ESCAPE_MILLIS);
    keys.bind(Command.NEXT, "n", "l", " ", "\r", "\n", "\033[C", "\033OC", "\033[6~");
    keys.bind(Command.BACK, "b", "h", KeyMap.del(), "\b", "\033[D", "\033OD", "\033[5~");
    keys.bind(Command.NEXT_PASS, "j", "]", "\033[B", "\033OB");
    keys.bind(Command.LAST_PASS, "k", "[", "\033[A", "\033OA");
    keys.bind(Command.FIRST, "g", "\033[H", "\033OH", "\033[1~");
    keys.bind(Command.LAST, "G", "\033[F", "\033OF", "\033[4~");
    keys.bind(Command.PLAY, "p");
    keys.bind(Command.ABOUT, "?");
    keys.bind(Command.QUIT, "q", "Q", KeyMap.ctrl('C'), KeyMap.ctrl('D'));
    return keys;
  }

  private int lastStep() {
    return story.steps().size() - 1;
  }

  private int destination(Command command) {
    Chapter chapter = chapterOf(step);
    return switch (command) {
      case NEXT -> step + 1;
      case BACK -> step - 1;
      case NEXT_PASS -> chapter.firstStep() + chapter.stepCount();
      case LAST_PASS -> chapterOf(Math.max(0, step - 1)).firstStep();
      case FIRST -> 0;
      case LAST -> lastStep();
      default -> step;
    };
  }

  private Chapter chapterOf(int number) {
    return story.chapters().get(story.steps().get(number).chapter());
  }

  private void draw() {
    int width = terminal.getColumns();
    int columns = (width < LEAST_COLUMNS ? USUAL_COLUMNS : width) - 1;
    int rows = terminal.getRows() <= 0 ? USUAL_ROWS : terminal.getRows();
    List<AttributedString> lines = screen(columns, rows - 1);
    if (!terminal.puts(Capability.clear_screen)) {
      terminal.writer().print("\n\n");
    }
    for (AttributedString line : lines.subList(0, Math.max(0, Math.min(lines.size(), rows - 1)))) {
      terminal.writer().print(line.columnSubSequence(0, columns).toAnsi(terminal) + "\r\n");
    }
    terminal.writer().print(faint(HELP).columnSubSequence(0, columns).toAnsi(terminal));
    terminal.flush();
  }

  private List<AttributedString> screen(int columns, int rows) {
    Step current = story.steps().get(step);
    Chapter chapter = chapterOf(step);
    List<AttributedString> lines = new ArrayList<>();
    lines.add(faint(Listing.title(story.heading())));
    lines.add(bold("step " + step + " of " + lastStep() + "   " + Listing.title(chapter)));
    if (explaining) {
      String about =
          chapter.explanation() + "\n\n" + TextPicture.LEGEND + "\n\n" + story.heading().about();
      TextPicture.wrap("\n" + about, columns)
          .forEach(line -> lines.add(new AttributedString(line)));
      return lines;
    }
    List<String> sentence = TextPicture.wrap(current.plainSentence(), columns);
    for (int row = 0; row < Math.max(SENTENCE_ROWS, sentence.size()); row++) {
      lines.add(new AttributedString(row < sentence.size() ? sentence.get(row) : ""));
    }
    List<AttributedString> below =
        current.calls().isEmpty() ? explanation(chapter, columns) : source(current);
    lines.addAll(heap(columns, Math.max(1, rows - lines.size() - below.size() - 1)));
    lines.add(AttributedString.EMPTY);
    lines.addAll(below);
    return lines;
  }

  private List<AttributedString> explanation(Chapter chapter, int columns) {
    return TextPicture.wrap(chapter.explanation(), columns).stream().map(this::faint).toList();
  }

  /** As much of the heap as there is room for, around the first word in focus. */
  private List<AttributedString> heap(int columns, int rows) {
    picture.seek(step);
    List<List<Span>> all = picture.lines(columns);
    int focus = 0;
    for (int row = all.size() - 1; row >= 0; row--) {
      focus = all.get(row).stream().anyMatch(Span::focus) ? row : focus;
    }
    int first = Math.max(0, Math.min(focus - rows / 2, all.size() - rows));
    List<AttributedString> lines = new ArrayList<>();
    for (List<Span> line : all.subList(first, Math.min(all.size(), first + rows))) {
      AttributedStringBuilder text = new AttributedStringBuilder();
      for (Span span : line) {
        text.append(span.focus() ? "*" + span.text().substring(1) : span.text(), styleOf(span));
      }
      lines.add(text.toAttributedString());
    }
    return lines;
  }

  private AttributedStyle styleOf(Span span) {
    AttributedStyle style = AttributedStyle.DEFAULT;
    if (coloured) {
      Integer colour = COLOURS.get(span.form());
      style = colour != null ? style.foreground(colour) : style;
      style = span.focus() ? style.inverse() : span.form().equals("empty") ? style.faint() : style;
    }
    return style;
  }

  private List<AttributedString> source(Step current) {
    Story.Call call = current.calls().get(current.shownCall());
    List<AttributedString> lines = new ArrayList<>();
    StringBuilder heading = new StringBuilder(call.file() + ":" + call.line());
    current.writes().forEach(write -> heading.append("  ").append(picture.describe(write)));
    lines.add(faint(heading.toString()));
    List<String> file = story.sources().getOrDefault(call.path(), List.of());
    for (int line = Math.max(1, call.line() - 1);
        line <= Math.min(file.size(), call.line() + 1);
        line++) {
      String text = String.format(Locale.ROOT, "%4d %s", line, file.get(line - 1));
      lines.add(line == call.line() ? bold(">" + text) : new AttributedString(" " + text));
    }
    return lines;
  }

  private AttributedString bold(String text) {
    return new AttributedString(text, coloured ? AttributedStyle.BOLD : AttributedStyle.DEFAULT);
  }

  private AttributedString faint(String text) {
    return new AttributedString(
        text, coloured ? AttributedStyle.DEFAULT.faint() : AttributedStyle.DEFAULT);
  }
}
