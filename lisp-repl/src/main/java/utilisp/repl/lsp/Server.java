package utilisp.repl.lsp;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.DocumentSymbolCapabilities;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.SignatureHelp;
import org.eclipse.lsp4j.SignatureHelpOptions;
import org.eclipse.lsp4j.SignatureHelpParams;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.TextDocumentClientCapabilities;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.TextDocumentSyncOptions;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageClientAware;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.jspecify.annotations.Nullable;
import utilisp.core.toplevel.TopLevel;
import utilisp.core.vm.Host;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;
import utilisp.repl.Complaints;
import utilisp.repl.ExitStatus;

/**
 * The protocol's side of the language server. Messages arrive on the library's thread, and wait in
 * a queue for the one thread that runs {@link #serve}; only that touches the workspace.
 */
final class Server implements LanguageServer, LanguageClientAware {
  /** Findings are sent once typing has paused for so long. */
  private static final int PAUSE_MILLIS = 150;

  private final Host host;
  private final Workspace workspace;
  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
  private @Nullable LanguageClient client;
  private boolean findingsAreDue;
  private boolean takesNestedSymbols;
  private boolean shutDown;
  private boolean exited;

  Server(Host host, Function<HeapOptions, Heap> heaps) {
    this.host = host;
    this.workspace = new Workspace(host, heaps);
  }

  /**
   * Does what the messages ask, until {@link #exit}; returns the status that the protocol wants.
   */
  int serve() {
    try {
      while (!exited) {
        Runnable task =
            findingsAreDue ? tasks.poll(PAUSE_MILLIS, TimeUnit.MILLISECONDS) : tasks.take();
        run(task == null ? this::sendFindings : task);
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
    return shutDown ? ExitStatus.SUCCESS : ExitStatus.FAILURE;
  }

  /** One message that fails, be it by our fault or the client's, does not end the session. */
  private void run(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      Complaints.report(host, e);
    }
  }

  private <T> CompletableFuture<T> answer(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, tasks::add);
  }

  private void sendFindings() {
    if (findingsAreDue) {
      findingsAreDue = false;
      for (Document document : workspace.documents()) {
        send(
            new PublishDiagnosticsParams(
                document.uri, workspace.features(document).diagnostics(), document.version));
      }
    }
  }

  private void send(PublishDiagnosticsParams findings) {
    Objects.requireNonNull(client).publishDiagnostics(findings);
  }

  @Override
  public void connect(LanguageClient client) {
    this.client = client;
  }

  @Override
  @SuppressWarnings("deprecation") // Not every client names workspace folders.
  public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
    return answer(() -> {
      Optional.ofNullable(params.getRootUri())
          .map(Document::pathOf)
          .ifPresent(root -> host.directory = root);
      takesNestedSymbols =
          Optional.ofNullable(params.getCapabilities())
              .map(ClientCapabilities::getTextDocument)
              .map(TextDocumentClientCapabilities::getDocumentSymbol)
              .map(DocumentSymbolCapabilities::getHierarchicalDocumentSymbolSupport)
              .orElse(false);
      return new InitializeResult(capabilities(), new ServerInfo("utilisp", TopLevel.VERSION));
    });
  }

  private static ServerCapabilities capabilities() {
    TextDocumentSyncOptions sync = new TextDocumentSyncOptions();
    sync.setOpenClose(true);
    sync.setChange(TextDocumentSyncKind.Incremental);
    sync.setSave(true);
    ServerCapabilities capabilities = new ServerCapabilities();
    capabilities.setTextDocumentSync(sync);
    capabilities.setHoverProvider(true);
    capabilities.setCompletionProvider(new CompletionOptions(false, List.of()));
    capabilities.setSignatureHelpProvider(new SignatureHelpOptions(List.of(" ")));
    capabilities.setDefinitionProvider(true);
    capabilities.setDocumentSymbolProvider(true);
    return capabilities;
  }

  @Override
  public CompletableFuture<@Nullable Object> shutdown() {
    return answer(() -> {
      sendFindings();
      shutDown = true;
      return null;
    });
  }

  @Override
  public void exit() {
    tasks.add(() -> exited = true);
  }

  @Override
  public void setTrace(SetTraceParams params) {}

  @Override
  public TextDocumentService getTextDocumentService() {
    return new Documents();
  }

  @Override
  public WorkspaceService getWorkspaceService() {
    return new WorkspaceService() {
      @Override
      public void didChangeConfiguration(DidChangeConfigurationParams params) {}

      @Override
      public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
        change(workspace::forgetAnalysis);
      }
    };
  }

  private void change(Runnable change) {
    tasks.add(() -> {
      change.run();
      findingsAreDue = true;
    });
  }

  /** The messages about one document. Of one that is not open, nothing is known. */
  private final class Documents implements TextDocumentService {
    @Override
    public void didOpen(DidOpenTextDocumentParams params) {
      change(() -> workspace.open(params.getTextDocument()));
      tasks.add(Server.this::sendFindings);
    }

    @Override
    public void didChange(DidChangeTextDocumentParams params) {
      change(() -> workspace.edit(params.getTextDocument(), params.getContentChanges()));
    }

    @Override
    public void didSave(DidSaveTextDocumentParams params) {
      change(workspace::forgetAnalysis);
    }

    @Override
    public void didClose(DidCloseTextDocumentParams params) {
      String uri = params.getTextDocument().getUri();
      change(() -> workspace.close(uri));
      tasks.add(() -> send(new PublishDiagnosticsParams(uri, List.of())));
    }

    @Override
    public CompletableFuture<@Nullable Hover> hover(HoverParams params) {
      return ask(params.getTextDocument(), features -> features.hover(params.getPosition()));
    }

    @Override
    public CompletableFuture<@Nullable Either<List<CompletionItem>, CompletionList>> completion(
        CompletionParams params) {
      return ask(
          params.getTextDocument(),
          features -> Either.forLeft(features.completions(params.getPosition())));
    }

    @Override
    public CompletableFuture<@Nullable SignatureHelp> signatureHelp(SignatureHelpParams params) {
      return ask(
          params.getTextDocument(), features -> features.argumentHints(params.getPosition()));
    }

    @Override
    public CompletableFuture<
            @Nullable Either<List<? extends Location>, List<? extends LocationLink>>>
        definition(DefinitionParams params) {
      return ask(
          params.getTextDocument(),
          features -> Either.forLeft(features.definitions(params.getPosition())));
    }

    @Override
    public CompletableFuture<@Nullable List<Either<SymbolInformation, DocumentSymbol>>>
        documentSymbol(DocumentSymbolParams params) {
      return ask(params.getTextDocument(), features -> features.outline(takesNestedSymbols));
    }

    private <T> CompletableFuture<@Nullable T> ask(
        TextDocumentIdentifier id, Function<Features, @Nullable T> question) {
      return answer(() -> {
        Document document = workspace.document(id.getUri());
        return document == null ? null : question.apply(workspace.features(document));
      });
    }
  }
}
