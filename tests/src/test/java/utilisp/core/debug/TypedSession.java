package utilisp.core.debug;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import utilisp.core.Boot;
import utilisp.core.compile.hot.Jit;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.stream.Streams;
import utilisp.core.toplevel.Console;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Host;
import utilisp.core.vm.Quit;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.HeapOptions;

/** A REPL in this process, under stress, that takes the lines it is given as a person's. */
final class TypedSession implements Console {
  private static final int PATIENCE_SECONDS = 300;

  private final Vm vm;

  private TypedSession(Vm vm) {
    this.vm = vm;
  }

  /** Returns all that was written, without prompts. With {@code hot}, every call is compiled. */
  static String run(Path folder, CollectorKind kind, boolean hot, String lines) throws Exception {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Host host = new Host(new ByteArrayInputStream(lines.getBytes(UTF_8)), out, out);
    host.directory = folder;
    HeapOptions small = HeapOptions.DEFAULT.withSizes(256 << 10, HeapOptions.MAX_HEAP_BYTES);
    Vm vm = Boot.newVm(kind.newHeap(small), host);
    if (hot) {
      Jit.install(vm, 1);
    }
    vm.heap.setStress(1);
    FutureTask<Boolean> task = new FutureTask<>(new TypedSession(vm)::loop, true);
    Thread thread = new Thread(null, task, "lisp", Vm.threadStackBytes(vm.roots.capacity));
    thread.setDaemon(true);
    thread.start();
    task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    return out.toString(UTF_8);
  }

  private void loop() {
    TopLevel.of(vm).setConsole(this);
    try {
      TopLevel.of(vm).loop();
    } catch (Quit endOfInput) {
      Streams.of(vm).closeAll();
    }
  }

  @Override
  public boolean open() {
    return true;
  }

  @Override
  public void show(int value) {
    Streams.of(vm).console().write(Printer.contents(vm, value, Limits.BRIEF) + "\n");
  }

  @Override
  public void note(String remark) {
    if (!remark.startsWith("gc-stress")) {
      Streams.of(vm).console().write("; " + remark + "\n");
    }
  }

  @Override
  public void reportBug(RuntimeException bug) {
    throw bug;
  }
}
