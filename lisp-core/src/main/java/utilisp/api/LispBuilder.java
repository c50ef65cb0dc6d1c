package utilisp.api;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import utilisp.core.Boot;
import utilisp.core.compile.hot.Jit;
import utilisp.core.image.Images;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.Host;
import utilisp.core.vm.MemoryLimits;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * The settings of a new {@link Lisp}. The defaults are those of the command, except that standard
 * input is empty. One builder may make any number of Lisps.
 */
public final class LispBuilder {
  private static final long LEAST_BYTES = 16 << 10;

  /** One operation on integers cannot be interrupted. Up to this size, none takes many seconds. */
  private static final int CONFINED_INTEGER_BITS = 1 << 21;

  private @Nullable String heapName;
  private @Nullable String collectorName;
  private HeapOptions options =
      HeapOptions.DEFAULT.withStackWords(MemoryLimits.defaultStackWords());
  private InputStream input = InputStream.nullInputStream();
  private OutputStream output = System.out;
  private OutputStream errorOutput = System.err;
  private Path directory = Path.of("");
  private boolean allowsFiles = true;
  private boolean allowsCommands = true;
  private boolean allowsEnvironment = true;
  private boolean compilesHotCode = true;
  private @Nullable Path image;

  LispBuilder() {}

  /** {@code utilisp} or {@code fusuma}. */
  public LispBuilder heap(String name) {
    heapName = name;
    return this;
  }

  /** A name from {@code utilisp --list-gc}. Alone, it picks the heap that has it. */
  public LispBuilder collector(String name) {
    collectorName = name;
    return this;
  }

  /** The heap's first and largest size in bytes, at most 1 GiB. Equal sizes fix it. */
  public LispBuilder heapSize(long initial, long max) {
    checkSize("the heap's largest size", max, HeapOptions.MAX_HEAP_BYTES);
    checkSize("the heap's first size", initial, max);
    options = options.withSizes(initial, max);
    return this;
  }

  /** The room for recursion in bytes; 32 MiB by default, or less where memory is short. */
  public LispBuilder stackSize(long bytes) {
    checkSize("the stack's size", bytes, (long) Roots.MAX_STACK_WORDS * Word.BYTES);
    options = options.withStackWords((int) (bytes / Word.BYTES));
    return this;
  }

  public LispBuilder input(InputStream stream) {
    input = Objects.requireNonNull(stream);
    return this;
  }

  /** All that a request has printed is in the stream when the request returns. */
  public LispBuilder output(OutputStream stream) {
    output = Objects.requireNonNull(stream);
    return this;
  }

  /** What {@code (stream 2)} writes to. Errors are thrown rather than written. */
  public LispBuilder errorOutput(OutputStream stream) {
    errorOutput = Objects.requireNonNull(stream);
    return this;
  }

  /** Where the program's relative file names start. */
  public LispBuilder directory(Path path) {
    directory = Objects.requireNonNull(path);
    return this;
  }

  /** Whether programs may read, write or look for files. The bundled libraries always load. */
  public LispBuilder allowFiles(boolean allowed) {
    allowsFiles = allowed;
    return this;
  }

  /** Whether programs may run commands with {@code call}. A command can reach any file. */
  public LispBuilder allowCommands(boolean allowed) {
    allowsCommands = allowed;
    return this;
  }

  /**
   * Whether programs, and their commands, see the process's environment. If not, they see only what
   * they have set with {@code putenv}.
   */
  public LispBuilder allowEnvironment(boolean allowed) {
    allowsEnvironment = allowed;
    return this;
  }

  /** Whether functions that run often are compiled unasked. */
  public LispBuilder compileHotCode(boolean compiles) {
    compilesHotCode = compiles;
    return this;
  }

  /** Starts from what {@code dumpfile} or {@link Lisp#saveImage} saved. */
  public LispBuilder image(Path file) {
    image = file;
    return this;
  }

  /**
   * Makes a Lisp.
   *
   * @throws IllegalArgumentException if there is no such collector, or the heap is too small
   * @throws UncheckedIOException if the image cannot be opened
   */
  public Lisp build() {
    return build(input, output, errorOutput);
  }

  Lisp build(InputStream in, OutputStream out, OutputStream err) {
    return new Lisp(Vm.threadStackBytes(options.stackWords()), () -> newVm(new Host(in, out, err)));
  }

  private Vm newVm(Host host) {
    Vm vm = boot(host);
    if (image != null) {
      try {
        Images.restore(vm, image);
      } catch (IOException e) {
        throw new UncheckedIOException(
            "cannot open the image " + image + ": " + FileNames.reason(e), e);
      }
    }
    if (compilesHotCode) {
      Jit.install(vm, Jit.DEFAULT_THRESHOLD);
    }
    return vm;
  }

  private Vm boot(Host host) {
    host.directory = directory.toAbsolutePath();
    host.allowsFiles = allowsFiles;
    host.allowsCommands = allowsCommands;
    host.allowsEnvironment = allowsEnvironment;
    if (!allowsFiles && !allowsCommands) {
      host.maxIntegerBits = CONFINED_INTEGER_BITS;
    }
    try {
      return Boot.newVm(collectorKind().newHeap(options), host);
    } catch (OutOfSpaceException | Unwind _) {
      String limit = MemoryLimits.ofNewHeap(options);
      throw new IllegalArgumentException(
          limit != null
              ? "no room for the heap's first size: " + limit
              : "a heap of " + options.maxBytes() + " bytes cannot hold the system itself");
    }
  }

  private CollectorKind collectorKind() {
    for (CollectorKind kind : CollectorKind.values()) {
      if ((heapName == null || heapName.equals(kind.heapName()))
          && (collectorName == null || collectorName.equals(kind.collectorName()))) {
        return kind;
      }
    }
    throw new IllegalArgumentException(
        "no such heap and collector; the pairs are " + Arrays.toString(CollectorKind.values()));
  }

  private static void checkSize(String what, long bytes, long most) {
    if (bytes < LEAST_BYTES || bytes > most) {
      throw new IllegalArgumentException(
          what + " must be from " + LEAST_BYTES + " to " + most + " bytes, not " + bytes);
    }
  }
}
