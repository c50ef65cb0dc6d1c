package utilisp.core.debug;

import utilisp.core.stream.Output;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Known;
import utilisp.core.vm.Unwind;
import utilisp.core.vm.Vm;

/** What the debugger says unasked. It goes to the terminal, never into a program's own output. */
final class Remarks {
  private Remarks() {}

  static void say(Vm vm, String line) {
    Streams streams = Streams.of(vm);
    int terminal = vm.valueOrNil(Known.TERMINAL_OUTPUT);
    Output out = streams.canWrite(terminal) ? streams.output(terminal) : streams.console();
    out.write((out.column() == 0 ? "" : "\n") + line + "\n");
    out.settle();
  }

  /**
   * Refuses a command. For a person who has typed it that is no error, which would open one more
   * break level and make {@code resume} mean the refused command.
   */
  static Unwind refuse(Vm vm, int what, String reason) {
    if (TopLevel.of(vm).isAttended() && (vm.exits.inBreakLoop() || vm.calls.isAtTopLevel())) {
      say(vm, "; " + reason);
      return vm.exits.abandon();
    }
    return vm.errors.signalAt(Known.ERR_ARGUMENT_TYPE, what, vm.calls.innermostName(), reason);
  }
}
