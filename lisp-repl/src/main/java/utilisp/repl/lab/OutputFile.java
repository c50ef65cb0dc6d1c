package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.UserFile;
import utilisp.core.vm.Host;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;

/**
 * A file that an option names for a report, written as a {@link UserFile}. A name that cannot work
 * is refused before the run, not after it; any failure is a {@link UsageException}.
 */
public final class OutputFile {
  private static final String SOURCE_SUFFIX = ".l";

  private final Flag flag;
  private final String name;
  private final Path path;

  private OutputFile(Flag flag, String name, Host host, boolean makesFolder) {
    this.flag = flag;
    this.name = name;
    try {
      path = host.directory.resolve(name);
    } catch (InvalidPathException e) {
      throw refusal(e.getReason());
    }
    if (makesFolder) {
      makeFolder();
    }
    Path holder = Files.exists(path) ? path : path.resolveSibling(".");
    if (Files.isDirectory(path)) {
      throw refusal("is a directory");
    } else if (isProgram()) {
      throw refusal("it is a Lisp program; the option takes the name of a file to write");
    } else if (!Files.exists(holder)) {
      throw refusal("no such directory");
    } else if (!UserFile.isStream(path) && !Files.isWritable(holder)) {
      throw refusal("permission denied");
    }
  }

  /** Null if the option is not given. */
  public static @Nullable OutputFile of(Invocation invocation, Flag flag, Host host) {
    String name = invocation.value(flag);
    return name == null ? null : new OutputFile(flag, name, host, false);
  }

  /** The same, but the file's folder is made if it is missing. */
  public static @Nullable OutputFile withFolder(Invocation invocation, Flag flag, Host host) {
    String name = invocation.value(flag);
    return name == null ? null : new OutputFile(flag, name, host, true);
  }

  private void makeFolder() {
    Path folder = path.getParent();
    try {
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (FileAlreadyExistsException _) {
      throw refusal("not a directory");
    } catch (IOException e) {
      throw refusal(FileNames.reason(e));
    }
  }

  /** True when the option's value was forgotten, and the script's name was taken for it. */
  private boolean isProgram() {
    int suffix = name.length() - SOURCE_SUFFIX.length();
    return name.regionMatches(true, suffix, SOURCE_SUFFIX, 0, SOURCE_SUFFIX.length())
        && Files.exists(path);
  }

  /** Whether a second write would follow the first, as on a pipe, rather than replace it. */
  public boolean isStream() {
    return UserFile.isStream(path);
  }

  public void write(String text) {
    write(out -> out.write(text.getBytes(UTF_8)));
  }

  /** Replaces the file as a whole, unless it {@link #isStream}. */
  public void write(UserFile.Content content) {
    try {
      UserFile.write(path, content);
    } catch (IOException e) {
      throw refusal(FileNames.reason(e));
    }
  }

  /** For a log, which is read while it grows. The stream is not buffered. */
  public OutputStream open() {
    try {
      return UserFile.open(path);
    } catch (IOException e) {
      throw refusal(FileNames.reason(e));
    }
  }

  public UsageException refusal(String reason) {
    return new UsageException(flag + ": cannot write " + name + ": " + reason);
  }
}
