package utilisp.repl.lsp;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import utilisp.core.vm.Host;
import utilisp.repl.Invocation;
import utilisp.repl.UsageException;

/** {@code utilisp lsp}. */
public record LspCommand(Invocation invocation, Host host) {
  /** Serves until the client says {@code exit} or goes away; returns the exit status. */
  public int run() {
    if (!invocation.operands().isEmpty()) {
      throw new UsageException("lsp takes no arguments: an editor talks to it on standard input");
    }
    host.sourceEncoding = invocation.encoding();
    Server server = new Server(host, invocation.collector()::newHeap);
    ExecutorService listener = Executors.newSingleThreadExecutor(LspCommand::newDaemon);
    try {
      Launcher<LanguageClient> launcher =
          LSPLauncher.createServerLauncher(
              server, host.in, host.out, listener, messages -> messages);
      server.connect(launcher.getRemoteProxy());
      Future<Void> listening = launcher.startListening();
      listener.execute(server::exit); // The one thread gets to this when the input has ended.
      int status = server.serve();
      listening.cancel(true);
      return status;
    } finally {
      listener.shutdownNow();
    }
  }

  private static Thread newDaemon(Runnable work) {
    Thread thread = new Thread(work, "lsp listener");
    thread.setDaemon(true);
    return thread;
  }
}
