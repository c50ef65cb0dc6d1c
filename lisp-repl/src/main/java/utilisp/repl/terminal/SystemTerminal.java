package utilisp.repl.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import org.jline.nativ.CLibrary;
import org.jline.nativ.JLineNativeLoader;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.impl.PosixSysTerminal;
import org.jline.terminal.impl.jni.JniTerminalProvider;
import org.jline.terminal.impl.jni.linux.LinuxNativePty;
import org.jline.terminal.spi.SystemStream;
import org.jline.utils.OSUtils;
import org.jspecify.annotations.Nullable;

/**
 * The process's terminal, for JLine, such that it is left as it was found.
 *
 * <p>JLine's native terminal can change the line discipline by accident, and ours undoes that.
 * {@code stty} does not, but is slower; it serves on other kinds of Unix.
 */
public final class SystemTerminal {
  static final int USUAL_COLUMNS = 80;
  private static final int USUAL_ROWS = 24;

  private SystemTerminal() {}

  /** Its modes come back when it is closed, or when the JVM shuts down. */
  public static Terminal open() throws IOException {
    return OSUtils.IS_LINUX ? openNative() : openPortable();
  }

  /** A pseudo-terminal that nobody has sized says 0, and JLine would show nothing on it. */
  private static Size usable(Size size) {
    return Size.of(
        size.getColumns() == 0 ? USUAL_COLUMNS : size.getColumns(),
        size.getRows() == 0 ? USUAL_ROWS : size.getRows());
  }

  private static Terminal openNative() throws IOException {
    try {
      CarefulPty pty = new CarefulPty();
      removeUnpackedLibrary();
      String type = Objects.requireNonNullElse(System.getenv("TERM"), "ansi");
      return new PosixSysTerminal(
          "utilisp", type, pty, UTF_8, /* nativeSignals= */ false, Terminal.SignalHandler.SIG_DFL);
    } catch (LinkageError | RuntimeException noNativeLibrary) {
      return openPortable();
    }
  }

  /** JLine leaves that to the JVM's exit, which a signal may cut short. */
  private static void removeUnpackedLibrary() {
    String library = JLineNativeLoader.getNativeLibraryPath();
    if (library != null && new File(library + ".lck").delete()) {
      new File(library).delete();
    }
  }

  private static Terminal openPortable() throws IOException {
    TerminalBuilder builder = TerminalBuilder.builder().system(true).dumb(false).encoding(UTF_8);
    builder.graphemeCluster(false); // Asking the terminal would swallow what was typed ahead.
    Terminal terminal = builder.nativeSignals(false).ffm(false).jni(OSUtils.IS_WINDOWS).build();
    Size size = terminal.getSize();
    if (!size.equals(usable(size))) {
      terminal.setSize(usable(size));
    }
    return terminal;
  }

  private static final class CarefulPty extends LinuxNativePty {
    private static final int INPUT = 0;
    private static final int OUTPUT = 1;
    private static final int NO_MASTER = -1;

    /** The kernel's own requests and layout for the modes, on the processors named. */
    private static final Set<String> KNOWN_KERNELS = Set.of("amd64", "aarch64", "riscv64");

    private static final long TCGETS = 0x5401;
    private static final long TCSETS = 0x5402;
    private static final int TERMIOS_WORDS = 16;
    private static final int DISCIPLINE_WORD = 4;
    private static final int DISCIPLINE_MASK = 0xff;

    CarefulPty() throws IOException {
      super(
          new JniTerminalProvider(),
          SystemStream.Output,
          NO_MASTER,
          null,
          INPUT,
          FileDescriptor.in,
          OUTPUT,
          FileDescriptor.out,
          ttyname(OUTPUT));
    }

    @Override
    public Size getSize() throws IOException {
      return usable(super.getSize());
    }

    /** JLine's native call fills in the number of the line discipline from stray memory. */
    @Override
    protected void doSetAttr(Attributes attributes) throws IOException {
      int[] before = kernelModes();
      super.doSetAttr(attributes);
      int[] after = kernelModes();
      if (before != null && after != null) {
        after[DISCIPLINE_WORD] ^=
            (after[DISCIPLINE_WORD] ^ before[DISCIPLINE_WORD]) & DISCIPLINE_MASK;
        CLibrary.ioctl(INPUT, TCSETS, after);
      }
    }

    private static int @Nullable [] kernelModes() {
      int[] modes = new int[TERMIOS_WORDS];
      boolean known = KNOWN_KERNELS.contains(System.getProperty("os.arch"));
      return known && CLibrary.ioctl(INPUT, TCGETS, modes) == 0 ? modes : null;
    }
  }
}
