package utilisp.repl;

import org.jspecify.annotations.Nullable;

/** The options of the command, in the order of {@code --help}. */
public enum Flag {
  EVAL("-e", "FORM", "evaluate FORM and print its value whole; may be repeated"),
  HEAP("--heap", "NAME", "the heap: utilisp (the default) or fusuma"),
  GC("--gc", "NAME", "the collector; alone, it picks the heap that has it; test takes all"),
  MARK("--mark", "NAME", "the marker: reversal, stack or rescan"),
  LIST_GC("--list-gc", "list each pair of a heap and a collector"),
  GC_PLUGIN("--gc-plugin", "FILE", "add the collectors of a .java file or a jar; may be repeated"),
  HEAP_SIZE("--heap-size", "SIZE", "the heap's first size, such as 512k or 64m"),
  MAX_HEAP("--max-heap", "SIZE", "its largest size, at most 1g; equal sizes fix the heap"),
  STACK_SIZE("--stack-size", "SIZE", "room for recursion; 32m by default"),
  GC_STRESS("--gc-stress", "N", "1", "collect at every Nth allocation; N is 1 by default"),
  GC_VERIFY("--gc-verify", "check the whole heap before and after each collection"),
  GC_LOG("--gc-log", "FILE", "", "a line a collection on standard error, or JSON Lines in FILE"),
  GC_REPORT("--gc-report", "FILE", "at exit, write a picture of the run as one HTML page"),
  NO_JIT("--no-jit", "compile nothing unasked"),
  JIT_THRESHOLD("--jit-threshold", "N", "compile a function once it has been called N times"),
  JIT_LOG("--jit-log", "say on standard error what is compiled, thrown away or refused, and why"),
  ENCODING("--encoding", "NAME", "of source files without a byte-order mark; UTF-8 by default"),
  IMAGE("--image", "FILE", "start from what (dumpfile FILE) saved"),
  CHECK("--check", "the same as utilisp check, even where a script has that name"),
  LSP("--lsp", "the same as utilisp lsp, likewise"),
  HELP("--help", "show this text"),
  VERSION("--version", "show the version"),

  // The options of subcommands.
  FILTER("--filter", "TEXT", "test: run only the tests whose names contain TEXT"),
  ONLY("--only", "NAME", "test: run only the test of exactly this name"),
  LIST("--list", "test: list the tests, and run none; gc-replay: list the scenes"),
  FAIL_FAST("--fail-fast", "test: stop at the first failure"),
  VERBOSE("--verbose", "test: a line for each test"),
  WATCH("--watch", "test: run again the files that a saved change touches"),
  JOBS("--jobs", "N", "test: run N files at once"),
  TIMEOUT("--timeout", "SECONDS", "test: the time for one test; 30 by default, 0 for no limit"),
  JUNIT_XML("--junit-xml", "FILE", "test: also write the results as JUnit XML"),
  COVERAGE("--coverage", "FILE", "test: count the lines that ran, and write them for genhtml"),
  SEED("--seed", "N", "test: of for-all; gc-fuzz: the first case; random by default"),
  CASES("--cases", "N", "gc-fuzz: the cases for each collector; 200 by default"),
  MIN_HEAP("--min-heap", "gc-compare: also find the smallest heap for each collector"),
  COUNT("--count", "gc-compare: also count the heap words read and written"),
  SWEEP("--sweep", "gc-compare: time and pauses against heap size"),
  CSV("--csv", "FILE", "gc-compare: write the sweep as CSV"),
  HTML("--html", "FILE", "gc-replay, gc-compare: write the replay or the sweep as a web page"),
  TRACE("--trace", "FILE", "gc-replay: write every store as JSON Lines"),

  // The options of UtiLisp/C.
  NO_RC("-n", "do not load ~/.utilisprc, which only the REPL reads"),
  EXECUTE("-E", "TEXT", "evaluate TEXT without printing; the words after it are argv"),
  SCRIPT("-F", "FILE", "run FILE as the script"),
  HEAP_KB("-h", "KB", "the same as --heap-size, in units of 1024 bytes"),
  RATIO("-p", "PERCENT", "set extendheap-ratio"),
  GC_TYPE("-gctype", "0|1", "0 is --gc cheney, 1 is --gc morris"),
  DUMP("-d", "FILE", "the same as --image"),

  // Its stack sizes and tuning, which are ignored, and have no line of help.
  LOCAL_STACK("-ls", "KB", ""),
  BINDING_STACK("-bs", "KB", ""),
  CALL_STACK("-cs", "KB", ""),
  ENVIRONMENT_STACK("-es", "KB", ""),
  MALLOC_SIZE("-m", "KB", ""),
  MALLOC("-M", "");

  /** As typed, with its dashes. */
  final String word;

  /** What the help calls its value; empty if it takes none. */
  final String argument;

  /** If not null, a value can be given only after {@code =}, and this stands for none. */
  final @Nullable String bareValue;

  final String help;

  Flag(String word, String help) {
    this(word, "", null, help);
  }

  Flag(String word, String argument, String help) {
    this(word, argument, null, help);
  }

  Flag(String word, String argument, @Nullable String bareValue, String help) {
    this.word = word;
    this.argument = argument;
    this.bareValue = bareValue;
    this.help = help;
  }

  boolean takesValue() {
    return !argument.isEmpty();
  }

  @Override
  public String toString() {
    return word;
  }
}
