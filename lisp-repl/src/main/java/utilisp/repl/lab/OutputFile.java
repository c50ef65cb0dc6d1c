package utilisp.repl.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.AtomicFile;
import utilisp.core.stream.FileNames;
import utilisp.core.vm.Host;
import utilisp.repl.Flag;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;

/**
 * A file that an option names for a report. A name that cannot work is refused before the run, not
 * after it; any failure is a {@link UsageException}.
 */
public final class OutputFile {
  private static final String SOURCE_SUFFIX = ".l";

  private final Flag flag;
  private final String name;
  private final Path path;

  private OutputFile(Flag flag, String name, Host host) {
    this.flag = flag;
    this.name = name;
    try {
      path = host.directory.resolve(name);
    } catch (InvalidPathException e) {
      throw refusal(e.getReason());
    }
    Path holder = Files.exists(path) ? path : path.resolveSibling(".");
    if (Files.isDirectory(path)) {
      throw refusal("is a directory");
    } else if (name.endsWith(SOURCE_SUFFIX) && Files.exists(path)) {
      throw refusal("it is a Lisp program; the option takes the name of a file to write");
    } else if (!Files.exists(holder)) {
      throw refusal("no such directory");
    } else if (!Files.isWritable(holder)) {
      throw refusal("permission denied");
    }
  }

  /** Null if the option is not given. */
  public static @Nullable OutputFile of(Invocation invocation, Flag flag, Host host) {
    String name = invocation.value(flag);
    return name == null ? null : new OutputFile(flag, name, host);
  }

  /** Replaces the file as a whole, unless it is a device or a pipe. */
  public void write(String text) {
    try {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        Files.write(path, text.getBytes(UTF_8));
      } else {
        AtomicFile.write(path, text.getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw refusal(FileNames.reason(e));
    }
  }

  OutputStream open() {
    try {
      return Files.newOutputStream(path);
    } catch (IOException e) {
      throw refusal(FileNames.reason(e));
    }
  }

  UsageException refusal(String reason) {
    return new UsageException(flag + ": cannot write " + name + ": " + reason);
  }
}
