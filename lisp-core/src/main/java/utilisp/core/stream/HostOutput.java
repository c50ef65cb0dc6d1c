package utilisp.core.stream;

import java.io.IOException;
import java.io.OutputStream;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Vm;

/**
 * The host's standard output or error. A failure here ends the Lisp, as it does other commands: an
 * error handler would have nowhere to write.
 */
final class HostOutput extends FileOutput {
  /** The one destination of everything but plain files: any two may be the same screen. */
  static final Object DEVICES = new Object();

  /** What a shell reports for a command that a closed pipe has ended. */
  private static final int CLOSED_PIPE_STATUS = 141;

  private final Vm vm;
  private final String name;

  HostOutput(Vm vm, Flusher flusher, OutputStream out, String name) {
    super(flusher, out, DEVICES);
    this.vm = vm;
    this.name = name;
  }

  @Override
  String name() {
    return name;
  }

  @Override
  RuntimeException report(IOException failure) {
    if (FileNames.isClosedPipe(failure)) {
      return new Quit(CLOSED_PIPE_STATUS);
    }
    FileOutput errors = Streams.of(vm).errorOutput;
    errors.write("utilisp: " + describe(failure) + "\n");
    errors.push();
    return new Quit(1);
  }
}
