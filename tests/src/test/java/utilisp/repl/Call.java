package utilisp.repl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import utilisp.core.vm.Host;

/** A finished call of the command, made in this process. */
public record Call(int status, String out, String err) {
  public static Call in(Path directory, String... arguments) {
    return fed("", directory, arguments);
  }

  public static Call fed(String input, Path directory, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Host host = new Host(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err);
    host.directory = directory;
    int status = Main.run(List.of(arguments), host);
    return new Call(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
