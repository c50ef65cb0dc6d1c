package utilisp.repl;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.Encodings;
import utilisp.core.vm.MemoryLimits;
import utilisp.gc.CollectorKind;
import utilisp.gc.CollectorPlan;
import utilisp.gc.HeapOptions;
import utilisp.gc.MarkerKind;
import utilisp.gc.Roots;
import utilisp.gc.Word;
import utilisp.repl.plugin.Plugins;

/** A parsed command line. Any method throws {@link UsageException} for a value that is wrong. */
public final class Invocation {
  private static final long KB = 1024;
  public static final long LEAST_SIZE = 16 * KB;
  private static final String SIZE_UNITS = "kmg";
  private static final int BITS_PER_UNIT = 10;

  private final CommandLine words;
  private final Path workingFolder;
  private @Nullable List<CollectorPlan> knownCollectors;

  /** For the process's working folder. */
  public Invocation(List<String> arguments) {
    this(arguments, Path.of(""));
  }

  public Invocation(List<String> arguments, Path workingFolder) {
    words = new CommandLine(arguments, workingFolder);
    this.workingFolder = workingFolder;
  }

  public @Nullable Subcommand subcommand() {
    return words.subcommand;
  }

  /** The words that are no options of ours: a subcommand's, or a script and its arguments. */
  public List<String> operands() {
    return words.operands;
  }

  /** The options that were given, in the order of their first use. */
  public Set<Flag> flags() {
    return words.options.keySet();
  }

  public boolean has(Flag flag) {
    return words.options.containsKey(flag);
  }

  /** The value of each use of an option; empty text if it takes none. */
  public List<String> values(Flag flag) {
    return words.options.getOrDefault(flag, List.of());
  }

  /** The value of an option's last use. */
  public @Nullable String value(Flag flag) {
    List<String> values = values(flag);
    return values.isEmpty() ? null : values.getLast();
  }

  /** The value of an option that takes a whole number from {@code least} to {@code most}. */
  public long number(Flag flag, long least, long most, long ifAbsent) {
    String text = value(flag);
    if (text == null) {
      return ifAbsent;
    }
    try {
      long number = Long.parseLong(text);
      if (number >= least && number <= most) {
        return number;
      }
    } catch (NumberFormatException _) {
      // Reported below, like a number out of range.
    }
    throw new UsageException(
        flag + " takes a whole number from " + least + " to " + most + ", not '" + text + "'");
  }

  /** The allocations from one stress collection to the next; 0 for no stress. */
  public int stress() {
    return (int) number(Flag.GC_STRESS, 1, Word.MAX_FIXNUM, 0);
  }

  /** The calls after which a function is compiled unasked. */
  public int jitThreshold(int ifAbsent) {
    return (int) number(Flag.JIT_THRESHOLD, 0, Word.MAX_FIXNUM, ifAbsent);
  }

  public @Nullable String image() {
    return value(has(Flag.IMAGE) ? Flag.IMAGE : Flag.DUMP);
  }

  public @Nullable Charset encoding() {
    String name = value(Flag.ENCODING);
    try {
      return name == null ? null : Encodings.named(name);
    } catch (IllegalArgumentException _) {
      throw new UsageException(
          "unknown encoding '" + name + "'; try UTF-8, EUC-JP, Shift_JIS or ISO-8859-1");
    }
  }

  /** The bundled collectors and those of the plug-ins, which are loaded at the first call. */
  public List<CollectorPlan> knownCollectors() {
    if (knownCollectors == null) {
      knownCollectors =
          has(Flag.GC_PLUGIN)
              ? Plugins.addTo(values(Flag.GC_PLUGIN), workingFolder)
              : List.of(CollectorKind.values());
    }
    return knownCollectors;
  }

  /** The one collector to run a program on. */
  public CollectorPlan collector() {
    return collectors().get(0);
  }

  /**
   * Every pair that fits {@code --heap} and {@code --gc}, the default first; never none. A
   * subcommand also takes {@code --gc all}.
   */
  public List<CollectorPlan> collectors() {
    String heap = value(Flag.HEAP);
    String name = value(Flag.GC);
    if (name == null && has(Flag.GC_TYPE)) {
      name = number(Flag.GC_TYPE, 0, 1, 1) == 0 ? "cheney" : "morris";
    }
    boolean any = name == null || (name.equals("all") && subcommand() != null);
    List<CollectorPlan> fitting = new ArrayList<>();
    List<String> onHeap = new ArrayList<>();
    for (CollectorPlan kind : knownCollectors()) {
      if (heap == null || kind.heapName().equals(heap)) {
        if (!onHeap.contains(kind.collectorName())) {
          onHeap.add(kind.collectorName());
        }
        if (any || kind.collectorName().equals(name)) {
          fitting.add(kind);
        }
      }
    }
    if (onHeap.isEmpty()) {
      throw new UsageException("unknown heap '" + heap + "'; --list-gc shows the heaps");
    }
    if (fitting.isEmpty()) {
      String owner = heap == null ? "there is" : "the " + heap + " heap has";
      throw new UsageException(
          owner + " no collector '" + name + "'; choose from " + String.join(", ", onHeap));
    }
    return fitting;
  }

  public HeapOptions heapOptions() {
    HeapOptions usual = HeapOptions.DEFAULT;
    long most = HeapOptions.MAX_HEAP_BYTES;
    long max = size(Flag.MAX_HEAP, most, usual.maxBytes());
    long usualKb = Math.min(usual.initialBytes(), max) / KB;
    long initial =
        size(Flag.HEAP_SIZE, most, KB * number(Flag.HEAP_KB, LEAST_SIZE / KB, most / KB, usualKb));
    if (initial > max) {
      throw new UsageException("the heap's first size is larger than " + Flag.MAX_HEAP);
    }
    long mostStack = (Roots.MAX_STACK_WORDS + 2L * Roots.STACK_SLACK) * Word.BYTES;
    long stack =
        size(Flag.STACK_SIZE, mostStack, (long) MemoryLimits.defaultStackWords() * Word.BYTES);
    int stackWords = (int) Math.min(stack / Word.BYTES, Roots.MAX_STACK_WORDS);
    return new HeapOptions(initial, max, stackWords, marker());
  }

  private @Nullable MarkerKind marker() {
    String name = value(Flag.MARK);
    if (name == null) {
      return null;
    }
    for (MarkerKind kind : MarkerKind.values()) {
      if (kind.label().equals(name)) {
        return kind;
      }
    }
    throw new UsageException("unknown marker '" + name + "'; choose reversal, stack or rescan");
  }

  /** Bytes, or a number with k, m or g, and perhaps b, after it. */
  private long size(Flag flag, long most, long ifAbsent) {
    String given = value(flag);
    if (given == null) {
      return ifAbsent;
    }
    String text = given.toLowerCase(Locale.ROOT);
    int end = text.length() - (text.endsWith("b") ? 1 : 0);
    int unit = end == 0 ? 0 : SIZE_UNITS.indexOf(text.charAt(end - 1)) + 1;
    int shift = unit * BITS_PER_UNIT;
    try {
      long count = Long.parseLong(text.substring(0, unit == 0 ? end : end - 1));
      if (count > 0 && count <= most >> shift && count << shift >= LEAST_SIZE) {
        return count << shift;
      }
    } catch (NumberFormatException _) {
      // Reported below, like a size out of range.
    }
    String limit = most == HeapOptions.MAX_HEAP_BYTES ? "1g" : most / KB / KB + "m";
    throw new UsageException(
        flag + " takes a size from 16k to " + limit + ", such as 512k or 64m, not '" + given + "'");
  }
}
