package utilisp.repl.replay.story;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A replay as its views need it; the page gets it as JSON. Each step lists only what it changes, so
 * the picture at a step is that of all steps up to it. A <em>place</em> is a word address, or is
 * negative for a root outside the heap.
 *
 * @param sources the lines of each source file that a step refers to, by its path
 * @param bitLayouts the fields of each kind of word, from the highest bit down
 */
public record Story(
    Heading heading,
    List<Chapter> chapters,
    List<Step> steps,
    List<ObjectInfo> objects,
    List<RootInfo> roots,
    Map<String, List<String>> sources,
    Map<String, List<BitField>> bitLayouts) {

  /** In a sentence, the name of an object stands between two of these. */
  public static final char NAME_MARK = '\u0001';

  /**
   * What is replayed.
   *
   * @param marker null if none was chosen
   * @param about the scene's own introduction, which may be empty
   * @param program the scene's text
   */
  public record Heading(
      String scene,
      String about,
      String program,
      String heap,
      String collector,
      @Nullable String marker,
      String description) {}

  /**
   * A pass, or a stretch between pauses.
   *
   * @param pause the title of the pause that it belongs to, or empty
   * @param stepCount 0 for a pass that found nothing to do
   */
  public record Chapter(
      String pause, String name, String explanation, int firstStep, int stepCount) {
    /** The name of the chapter that ends each pause. */
    public static final String RESULT = "result";
  }

  /**
   * One thing that happens.
   *
   * @param calls the collector's calls in progress, innermost first
   * @param shownCall which of them the sentence is about
   * @param writes the first few that change a word
   * @param writeCount all of them
   * @param focus the places to look at
   * @param areas null if they are as before, as is {@code lists}
   * @param lists what the collector keeps outside the heap, such as a mark stack, by name
   */
  public record Step(
      String sentence,
      int chapter,
      boolean fault,
      List<Call> calls,
      int shownCall,
      List<Change> writes,
      int writeCount,
      List<Integer> focus,
      List<Cursor> cursors,
      List<WordView> words,
      List<ObjectView> objects,
      @Nullable List<Area> areas,
      @Nullable Map<String, List<String>> lists) {

    public static final int MAX_LISTED_WRITES = 8;

    /** The sentence without its marks. */
    public String plainSentence() {
      return sentence.replace(String.valueOf(NAME_MARK), "");
    }
  }

  /** A call in progress; {@code path} is its key in {@link Story#sources}, if it has a source. */
  public record Call(
      String path, String file, int line, String method, Map<String, Integer> variables) {}

  /** One write. */
  public record Change(int place, int old, int word) {}

  /** A variable of the collector that holds an address. */
  public record Cursor(String name, int place) {}

  /**
   * A region of the heap, or a block of one.
   *
   * @param lineWords the size of a block's lines; 0 in a region, which has none
   */
  public record Area(String name, int start, int end, int lineWords) {}

  /**
   * A word and what it means.
   *
   * @param form a {@link WordForm}'s label
   * @param text a few characters to draw in it
   * @param flags the collector's bits that are set in it
   * @param owner the number of the object that it is a part of
   * @param left whether that object has since moved away or been freed
   * @param points the place that it leads to
   * @param target the number of the object that it leads to
   * @param bits its key in {@link Story#bitLayouts}
   */
  public record WordView(
      int place,
      int word,
      String form,
      String text,
      String meaning,
      List<String> flags,
      @Nullable Integer owner,
      int offset,
      boolean left,
      @Nullable Integer points,
      @Nullable Integer target,
      String bits) {}

  /**
   * Where an object is.
   *
   * @param life "live", "garbage" or "freed"
   * @param targets for each word, the number of the object that the program sees there, or -1
   */
  public record ObjectView(int number, int address, String life, List<Integer> targets) {}

  /** What never changes about an object; its place in {@link Story#objects} is its number. */
  public record ObjectInfo(String name, String kind, List<String> fields, List<Integer> slots) {}

  /** A root that holds one of the objects at some time. */
  public record RootInfo(int place, String name, boolean weak) {}

  /** Some bits of a word. */
  public record BitField(String name, int width) {}
}
