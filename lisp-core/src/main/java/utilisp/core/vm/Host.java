package utilisp.core.vm;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The world outside one Lisp. A Lisp changes its own copy, never the process's. */
public final class Host {
  public final InputStream in;
  public final OutputStream out;
  public final OutputStream err;

  /** Where relative file names start. */
  public Path directory = Path.of("").toAbsolutePath();

  /** What {@code putenv} has set, over the process's environment. */
  public final Map<String, String> environment = new HashMap<>();

  /** The program's name first. */
  public List<String> commandLine = List.of("utilisp");

  /** The encoding of source files without a byte-order mark, if the user named one. */
  public @Nullable Charset sourceEncoding;

  /**
   * The most bits of an integer, since one operation cannot be interrupted. Beyond these twenty
   * million digits, a multiplication would take minutes.
   */
  public int maxIntegerBits = 1 << 26;

  /** Whether programs may open, load or look for files. */
  public boolean allowsFiles = true;

  /** Whether programs may run commands. */
  public boolean allowsCommands = true;

  /** Whether programs see the process's environment, or only what they have put there. */
  public boolean allowsEnvironment = true;

  /** Whether the three streams lead to the process's own, which a command can then share. */
  public boolean hasProcessStreams;

  /** Whether {@link #out} is a terminal. */
  public boolean isTerminal;

  public Host(InputStream in, OutputStream out, OutputStream err) {
    this.in = in;
    this.out = out;
    this.err = err;
  }

  /** The same world with other streams, for another Lisp. */
  public Host child(InputStream childIn, OutputStream childOut, OutputStream childErr) {
    Host child = new Host(childIn, childOut, childErr);
    child.directory = directory;
    child.environment.putAll(environment);
    child.commandLine = commandLine;
    child.sourceEncoding = sourceEncoding;
    child.maxIntegerBits = maxIntegerBits;
    child.allowsFiles = allowsFiles;
    child.allowsCommands = allowsCommands;
    child.allowsEnvironment = allowsEnvironment;
    return child;
  }

  /** Whether {@link #out} can show colour, and the user has not refused it. */
  public boolean showsColour() {
    String refusal = getenv("NO_COLOR");
    return isTerminal && (refusal == null || refusal.isEmpty()) && !"dumb".equals(getenv("TERM"));
  }

  public @Nullable String getenv(String name) {
    String own = environment.get(name);
    return own == null && allowsEnvironment ? System.getenv(name) : own;
  }
}
