package utilisp.repl.replay.view;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import utilisp.repl.replay.story.Story;
import utilisp.repl.replay.story.Story.Area;
import utilisp.repl.replay.story.Story.Cursor;
import utilisp.repl.replay.story.Story.ObjectView;
import utilisp.repl.replay.story.Story.Step;
import utilisp.repl.replay.story.Story.WordView;

/** The heap at one step, as lines of text: the roots, and then an object to a line. */
final class TextPicture {
  static final String LEGEND =
      "->B pointer  ->B' updated  <-B reversed  ~B.car link  (B.car) displaced  =>40 forwarded";

  private static final int WORD_COLUMNS = 15;
  private static final int LABEL_COLUMNS = 20;

  /** A piece of a line; one in focus is a word that the step is about. */
  record Span(String text, boolean focus, String form) {}

  private final Story story;
  private final NavigableMap<Integer, WordView> words = new TreeMap<>();
  private final Map<Integer, ObjectView> objects = new HashMap<>();
  private List<Area> areas = List.of();
  private Map<String, List<String>> lists = Map.of();
  private int step = -1;

  TextPicture(Story story) {
    this.story = story;
  }

  void seek(int wanted) {
    if (wanted < step) {
      step = -1;
      words.clear();
      objects.clear();
      lists = Map.of();
    }
    while (step < wanted) {
      Step next = story.steps().get(++step);
      next.words().forEach(word -> words.put(word.place(), word));
      next.objects().forEach(object -> objects.put(object.number(), object));
      areas = Objects.requireNonNullElse(next.areas(), areas);
      lists = Objects.requireNonNullElse(next.lists(), lists);
    }
  }

  /** As in {@code [250] 000003e0 -> 00000000}. */
  String describe(Story.Change write) {
    String place = Integer.toString(write.place());
    for (Story.RootInfo root : story.roots()) {
      place = root.place() == write.place() ? root.name() : place;
    }
    return String.format(Locale.ROOT, "[%s] %08x -> %08x", place, write.old(), write.word());
  }

  List<List<Span>> lines(int columns) {
    List<List<Span>> lines = new ArrayList<>();
    Map<Integer, WordView> heapWords = new TreeMap<>(words);
    for (Story.RootInfo root : story.roots()) {
      WordView word = heapWords.remove(root.place());
      if (word != null) {
        addRun(lines, "root " + root.name(), List.of(word), columns);
      }
    }
    lists.forEach((name, items) -> {
      String text = items.isEmpty() ? "empty" : String.join(" ", items);
      lines.add(List.of(plain(name + ": " + text.replace("" + Story.NAME_MARK, ""))));
    });
    for (Area area : areas) {
      List<List<WordView>> runs = runsIn(area, heapWords);
      if (!runs.isEmpty()) {
        lines.add(List.of(new Span(area.name(), false, "empty")));
      }
      runs.forEach(run -> addRun(lines, label(run.get(0)), run, columns));
    }
    return lines;
  }

  /** The neighbouring words that have one owner, or none. */
  private static List<List<WordView>> runsIn(Area area, Map<Integer, WordView> heapWords) {
    List<List<WordView>> runs = new ArrayList<>();
    WordView last = null;
    for (WordView word : heapWords.values()) {
      boolean isFree = word.form().equals("empty") && word.owner() == null;
      if (!isFree && word.place() >= area.start() && word.place() < area.end()) {
        if (last == null
            || last.place() + 1 != word.place()
            || last.left() != word.left()
            || !Objects.equals(last.owner(), word.owner())) {
          runs.add(new ArrayList<>());
        }
        runs.getLast().add(word);
        last = word;
      }
    }
    return runs;
  }

  private String label(WordView first) {
    String name = "";
    if (first.owner() != null) {
      boolean live = Objects.requireNonNull(objects.get(first.owner())).life().equals("live");
      name = story.objects().get(first.owner()).name();
      name = first.left() ? "old " + name : live ? name : name + " garbage";
    }
    return String.format(Locale.ROOT, "%6d  %s", first.place(), name);
  }

  private void addRun(List<List<Span>> lines, String label, List<WordView> run, int columns) {
    int perLine = Math.max(1, (columns - LABEL_COLUMNS) / (WORD_COLUMNS + 1));
    Step current = story.steps().get(step);
    for (int first = 0; first < run.size(); first += perLine) {
      List<Span> line =
          new ArrayList<>(List.of(plain(pad(first == 0 ? label : "", LABEL_COLUMNS))));
      List<String> cursors = new ArrayList<>();
      for (WordView word : run.subList(first, Math.min(run.size(), first + perLine))) {
        line.add(plain("|"));
        String form = word.left() && word.points() == null ? "empty" : word.form();
        line.add(
            new Span(
                pad(" " + text(word), WORD_COLUMNS), current.focus().contains(word.place()), form));
        for (Cursor cursor : current.cursors()) {
          if (cursor.place() == word.place()) {
            cursors.add(cursor.name() + "=" + cursor.place());
          }
        }
      }
      line.add(plain(cursors.isEmpty() ? "|" : "| " + String.join(" ", cursors)));
      lines.add(line);
    }
  }

  private static String text(WordView word) {
    String text = word.text().replace('′', '\'');
    String content =
        switch (word.form()) {
          case "pointer", "updated", "stale" -> "->" + text;
          case "reversed" -> "<-" + text;
          case "link" -> "~" + text;
          case "displaced" -> "(" + text + ")";
          case "forward" -> "=>" + text;
          case "waiting" -> "awaited by " + text;
          default -> text;
        };
    return word.flags().isEmpty() ? content : content + " " + String.join(" ", word.flags());
  }

  private static Span plain(String text) {
    return new Span(text, false, "");
  }

  private static String pad(String text, int columns) {
    return text + " ".repeat(Math.max(0, columns - text.length()));
  }

  /** Breaks a text into lines at its spaces. */
  static List<String> wrap(String text, int columns) {
    List<String> lines = new ArrayList<>();
    for (String paragraph : text.split("\n", -1)) {
      String rest = paragraph;
      while (rest.length() > columns) {
        int space = rest.lastIndexOf(' ', columns);
        int end = space > 0 ? space : columns;
        lines.add(rest.substring(0, end));
        rest = rest.substring(end).stripLeading();
      }
      lines.add(rest);
    }
    return lines;
  }
}
