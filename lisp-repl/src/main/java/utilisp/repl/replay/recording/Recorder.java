package utilisp.repl.replay.recording;

import static utilisp.repl.replay.recording.Event.NO_PLACE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.repl.record.ArrayObserver;
import utilisp.repl.record.RewrittenSite;
import utilisp.repl.replay.recording.Event.Write;

/** Writes down what rewritten code does to one heap and its roots. It can be used again. */
@SuppressWarnings("ReferenceEquality") // Arrays are told apart by identity.
public final class Recorder implements ArrayObserver {
  private static final int MAX_EVENTS = 200_000;

  /** A collector that passes this many sites with no event is taken to be looping. */
  private static final int MAX_SITES_BETWEEN_EVENTS = 5_000_000;

  /** How far back the origin of a written word is looked for. */
  private static final int RECENT_READS = 4;

  /** The heap that is being recorded. */
  public interface Subject {
    int[] memory();

    /** Reads a root cell, as the last thing that it does with any array. */
    void touchRoot(int cell);

    Census census();
  }

  /** Thrown through a collector that does not stop. */
  public static final class Runaway extends RuntimeException {
    private static final long serialVersionUID = 1;

    Runaway(String message) {
      super(message);
    }
  }

  private final CallStacks stacks;
  private final IdentityHashMap<int[], Map<Integer, Integer>> rootPlaces = new IdentityHashMap<>();
  private final int[] readPlaces = new int[RECENT_READS];
  private final int[] readWords = new int[RECENT_READS];

  private @Nullable Subject subject;
  private List<Event> events = new ArrayList<>();
  private List<List<Frame>> earlierNotes = new ArrayList<>();
  private int[] firstWords = new int[0];
  private @Nullable Census firstCensus;
  private int[] memory = new int[0];
  private boolean listening;
  private int reads;
  private int sites;
  private int[] lastArray = new int[0];
  private int lastIndex;

  /** Where the open pause and its unnamed pass begin among the events; negative outside one. */
  private int pauseIndex = -1;

  private int passIndex;

  public Recorder(Watchlist watchlist) {
    stacks = new CallStacks(watchlist);
  }

  /** Forgets everything, and waits for {@link #start}. */
  public void attach(Subject heap) {
    subject = heap;
    events = new ArrayList<>();
    earlierNotes = new ArrayList<>();
    firstCensus = null;
    listening = false;
    pauseIndex = -1;
    sites = 0;
  }

  /** Begins the recording, or begins it anew, with the heap as it is. */
  public void start() {
    memory = subject().memory();
    firstWords = memory.clone();
    events = new ArrayList<>();
    firstCensus = census();
    listening = true;
  }

  public boolean hasStarted() {
    return firstCensus != null;
  }

  public Recording finish() {
    listening = false;
    int[] last = subject().memory().clone();
    Census first = Objects.requireNonNull(firstCensus);
    return new Recording(Arrays.copyOf(firstWords, last.length), first, earlierNotes, events, last);
  }

  /** Runs code that only inspects the heap. */
  public void quietly(Runnable inspection) {
    boolean was = listening;
    listening = false;
    try {
      inspection.run();
    } finally {
      listening = was;
    }
  }

  public void operationStarting(@Nullable String text) {
    add(new Event.OperationStart(text));
  }

  /** Drops an operation that wrote nothing, unless it may have changed a root unseen. */
  public void operationEnded(boolean setsRoots) {
    int last = events.size() - 1;
    if (!setsRoots && last >= 0 && events.get(last) instanceof Event.OperationStart) {
      events.remove(last);
    } else if (listening) {
      add(new Event.OperationEnd(census()));
    }
  }

  public void pauseStarting() {
    if (listening) {
      pauseIndex = events.size();
      add(new Event.PauseStart("", census()));
      passIndex = events.size();
    }
  }

  /** A pass is named only when it is over. */
  public void passEnded(String name) {
    if (pauseIndex >= 0) {
      followGrowth();
      events.add(passIndex, new Event.PassStart(name));
      passIndex = events.size();
    }
  }

  /** What was written after the last pass counts as that one's. */
  public void pauseEnded(String kind) {
    if (pauseIndex >= 0) {
      closePause(kind, kind);
      add(new Event.PauseEnd(census()));
    }
  }

  /** The run is over; {@code kind} is that of the pause in which it failed, if any. */
  public void failed(Throwable failure, String report, int address, String kind) {
    listening = false;
    if (pauseIndex >= 0) {
      if (address < 0 && passIndex < events.size()) {
        passEnded("unfinished pass");
      }
      closePause(kind, "unfinished pass");
    }
    events.add(new Event.Fault(report, address, address < 0 ? stacks.of(failure) : List.of()));
  }

  private void closePause(String kind, String onlyPass) {
    followGrowth();
    if (passIndex == pauseIndex + 1) {
      passEnded(onlyPass);
    }
    Census before = ((Event.PauseStart) events.get(pauseIndex)).census();
    events.set(pauseIndex, new Event.PauseStart(kind, before));
    pauseIndex = -1;
  }

  /** Also learns in which array each root lies, by watching it being read. */
  private Census census() {
    boolean was = listening;
    listening = false;
    try {
      Census census = subject().census();
      rootPlaces.clear();
      for (Census.Root root : census.roots()) {
        if (root.place() < 0) {
          subject().touchRoot(~root.place());
          rootPlaces
              .computeIfAbsent(lastArray, key -> new HashMap<>())
              .put(lastIndex, root.place());
        }
      }
      return census;
    } finally {
      listening = was;
    }
  }

  @Override
  public boolean wantsSites() {
    return true;
  }

  @Override
  public void reaching(RewrittenSite site, @Nullable Object self, int[] locals) {
    countSite();
    if ((listening || !hasStarted()) && stacks.reach(site, self, locals)) {
      if (listening) {
        add(new Event.Note(stacks.capture()));
      } else {
        earlierNotes.add(stacks.capture());
      }
    }
  }

  @Override
  public void reading(int[] array, int index) {
    countSite();
    lastArray = array;
    lastIndex = index;
    int place = listening ? placeOf(array, index) : NO_PLACE;
    if (place != NO_PLACE) {
      reads = (reads + 1) % RECENT_READS;
      readPlaces[reads] = place;
      readWords[reads] = array[index];
    }
  }

  @Override
  public void writing(int[] array, int index, int word) {
    if (listening) {
      followGrowth();
      int place = placeOf(array, index);
      if (place != NO_PLACE) {
        add(new Write(place, array[index], word, originOf(word), stacks.capture()));
      }
    }
  }

  /** The order is one in which the words could be copied singly, should the two ranges overlap. */
  @Override
  public void copying(int[] source, int from, int[] target, int to, int length) {
    if (isWatched(target)) {
      List<Frame> stack = stacks.capture();
      boolean downward = source == target && from < to && to < from + length;
      for (int n = 0; n < length; n++) {
        int i = downward ? length - 1 - n : n;
        write(target, to + i, source[from + i], placeOf(source, from + i), stack);
      }
    }
  }

  @Override
  public void filling(int[] array, int from, int to, int word) {
    if (isWatched(array)) {
      List<Frame> stack = stacks.capture();
      for (int index = from; index < to; index++) {
        write(array, index, word, NO_PLACE, stack);
      }
    }
  }

  private boolean isWatched(int[] array) {
    if (listening) {
      followGrowth();
    }
    return listening && (array == memory || rootPlaces.containsKey(array));
  }

  private void write(int[] array, int index, int word, int origin, List<Frame> stack) {
    int place = placeOf(array, index);
    if (place != NO_PLACE) {
      add(new Write(place, array[index], word, origin, stack));
    }
  }

  private int placeOf(int[] array, int index) {
    return array == memory
        ? index
        : rootPlaces.getOrDefault(array, Map.of()).getOrDefault(index, NO_PLACE);
  }

  private int originOf(int word) {
    for (int age = 0; age < RECENT_READS; age++) {
      int read = Math.floorMod(reads - age, RECENT_READS);
      if (readWords[read] == word) {
        return readPlaces[read];
      }
    }
    return NO_PLACE;
  }

  /** A new array cannot be told from a side table until the heap has moved into it. */
  private void followGrowth() {
    int[] grown = subject().memory();
    if (grown != memory) {
      List<Frame> stack = stacks.capture();
      List<Write> writes = new ArrayList<>();
      for (int address = 0; address < grown.length; address++) {
        int old = address < memory.length ? memory[address] : 0;
        if (old != grown[address]) {
          writes.add(new Write(address, old, grown[address], NO_PLACE, stack));
        }
      }
      memory = grown;
      events.add(new Event.Growth(grown.length, writes));
    }
  }

  private void countSite() {
    if (++sites > MAX_SITES_BETWEEN_EVENTS) {
      sites = 0;
      throw new Runaway("the collector runs on without writing anything, and was stopped");
    }
  }

  private void add(Event event) {
    sites = 0;
    if (listening) {
      if (events.size() >= MAX_EVENTS) {
        throw new Runaway("the collector was stopped after " + MAX_EVENTS + " writes");
      }
      events.add(event);
    }
  }

  private Subject subject() {
    return Objects.requireNonNull(subject);
  }
}
