package utilisp.repl.replay.story;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.gc.Heap;
import utilisp.repl.replay.recording.Frame;
import utilisp.repl.replay.recording.Watchlist;

/**
 * What there is to say about each collector, and its source. For the collectors of {@code lisp-gc}
 * that is in two resources, which explain their own syntax; a plug-in has it in comments.
 */
public final class Phrasebook implements Watchlist {
  private static final String RESOURCES = "/utilisp/repl/replay/";
  private static final String SOURCES = "/META-INF/sources/";
  private static final String COLLECTORS = "utilisp/gc/";
  private static final String PLUGIN_HOST = COLLECTORS + "collector/plugin/";

  private static final Set<String> HOST_PASSES =
      Set.of("pass settle weak objects", "pass grow", "pass unfinished pass");

  /** The text of {@code explanations.txt} and of plug-ins, by what it is about. */
  private final Map<String, String> explanations;

  private final Map<String, List<String>> entriesByPath = new LinkedHashMap<>();
  private final Map<String, String> pluginSources;
  private final Map<String, AnnotatedSource> sourcesByClass = new HashMap<>();

  /** For the bundled collectors. */
  public Phrasebook() {
    this(Map.of());
  }

  /** For a plug-in with these sources, by file name. Its passes may only sound like ours. */
  public static Phrasebook ofPlugin(Map<String, String> sources) {
    Phrasebook book = new Phrasebook(sources);
    book.explanations
        .keySet()
        .removeIf(title -> title.startsWith("pass ") && !HOST_PASSES.contains(title));
    sources.forEach((file, text) ->
        book.explanations.putAll(AnnotatedSource.ofPlugin(file, text).explanations));
    return book;
  }

  private Phrasebook(Map<String, String> pluginSources) {
    this.pluginSources = pluginSources;
    explanations = new HashMap<>();
    sections("explanations.txt")
        .forEach((title, lines) -> explanations.put(title, String.join(" ", lines)));
    sections("sentences.txt").forEach((file, lines) -> entriesByPath.put(COLLECTORS + file, lines));
  }

  /** Lines at the margin are titles; a line indented by six or more goes on from the one before. */
  private static Map<String, List<String>> sections(String resource) {
    Map<String, List<String>> sections = new LinkedHashMap<>();
    List<String> section = new ArrayList<>();
    for (String line : Objects.requireNonNull(resource(RESOURCES + resource)).split("\n", -1)) {
      if (line.startsWith("      ")) {
        section.add(section.removeLast() + " " + line.strip());
      } else if (line.startsWith(" ")) {
        section.add(line.strip());
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        section = new ArrayList<>();
        for (String title : line.split(" \\| ", -1)) {
          sections.put(title, section);
        }
      }
    }
    return sections;
  }

  /** The text of a file in one of our jars, or null. */
  public static @Nullable String resource(String path) {
    try (InputStream in = Heap.class.getResourceAsStream(path)) {
      return in == null ? null : new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first of these titles that has a text, or else an empty one. */
  String explanation(String... titles) {
    for (String title : titles) {
      String text = explanations.get(title);
      if (text != null) {
        return text;
      }
    }
    return "";
  }

  AnnotatedSource sourceOf(String className) {
    return sourcesByClass.computeIfAbsent(className, this::load);
  }

  private AnnotatedSource load(String className) {
    String path = className.replaceFirst("\\$.*", "").replace('.', '/') + ".java";
    String text = path.startsWith(COLLECTORS) ? resource(SOURCES + path) : null;
    if (text != null) {
      return AnnotatedSource.of(path, text, entriesByPath.getOrDefault(path, List.of()));
    }
    for (Map.Entry<String, String> file : pluginSources.entrySet()) {
      if (pluginSources.size() == 1 || ("/" + path).endsWith("/" + file.getKey())) {
        return AnnotatedSource.ofPlugin(file.getKey(), file.getValue());
      }
    }
    return AnnotatedSource.ofPlugin(path, "");
  }

  /**
   * The call to show for what a call of the stack does: itself, or else the line of a plug-in that
   * asked its heap for it.
   */
  public int frameToShow(List<Frame> stack, int acting) {
    for (int index = acting; index < stack.size(); index++) {
      String path = sourceOf(stack.get(index).className()).path;
      if (!path.startsWith(COLLECTORS)) {
        return index;
      } else if (!path.startsWith(PLUGIN_HOST)) {
        break;
      }
    }
    return acting;
  }

  /** Each entry of {@code sentences.txt} that no longer fits the code, with the reason. */
  public List<String> misfits() {
    List<String> misfits = new ArrayList<>();
    entriesByPath.forEach((path, entries) -> {
      String text = resource(SOURCES + path);
      misfits.addAll(
          text == null
              ? List.of(path + ": no such file")
              : AnnotatedSource.of(path, text, entries).misfits);
    });
    return misfits;
  }

  @Override
  public boolean isNoted(String className, int line) {
    return sourceOf(className).clausesAt(line).stream().anyMatch(c -> !c.role().needsWrite());
  }

  @Override
  public List<String> fieldsOf(String className) {
    return sourceOf(className).watched;
  }
}
