package utilisp.core.stream;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;

/** Reads source text that has been decoded to UTF-8. */
public final class SourceInput extends BufferedInput {
  /** Stands for bytes that could not be decoded; UTF-8 has no use for it. */
  public static final int UNDECODABLE = 0xff;

  private final Connection connection;
  private final @Nullable Path path;
  private final @Nullable String complaint;

  SourceInput(
      Vm vm,
      Connection connection,
      String name,
      @Nullable Path path,
      byte[] text,
      @Nullable String complaint) {
    super(vm, name, text, text.length);
    this.connection = connection;
    this.path = path;
    this.complaint = complaint;
  }

  /** The file that the text came from, as an absolute path; null for other text. */
  public @Nullable Path path() {
    return path;
  }

  @Override
  byte[] fetch() {
    return new byte[0];
  }

  /** Comments are skipped without coming here, so what they hold does no harm. */
  @Override
  void inspect(int code) {
    if (code == UNDECODABLE && complaint != null) {
      String explanation = "the text at " + name() + ":" + line() + " " + complaint;
      skipLine();
      throw vm.errors.signal(Known.ERR_READ, connection.stream(), explanation);
    }
  }
}
