package utilisp.repl.lsp;

import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.jspecify.annotations.Nullable;
import utilisp.core.check.Analysis;
import utilisp.core.check.Checker;
import utilisp.core.check.SourceFile;
import utilisp.core.check.SourceFiles;
import utilisp.core.vm.Host;
import utilisp.gc.Heap;
import utilisp.gc.HeapOptions;

/** The open documents, which are checked together, and only when an answer needs it. */
final class Workspace {
  private final Host host;
  private final SourceFiles files;
  private final Checker checker;
  private final Map<String, Document> documents = new LinkedHashMap<>();
  private final Map<Document, SourceFile> sources = new LinkedHashMap<>();
  private @Nullable Analysis analysis;

  Workspace(Host host, Function<HeapOptions, Heap> heaps) {
    this.host = host;
    this.files = new SourceFiles(host);
    this.checker = new Checker(files, heaps);
  }

  void open(TextDocumentItem item) {
    String uri = item.getUri();
    Path path = Document.pathOf(uri);
    Path standIn = host.directory.resolve("unsaved-" + Integer.toHexString(uri.hashCode()));
    documents.put(
        uri, new Document(uri, path == null ? standIn : path, item.getText(), item.getVersion()));
    forgetAnalysis();
  }

  void edit(VersionedTextDocumentIdentifier id, List<TextDocumentContentChangeEvent> changes) {
    Document document = documents.get(id.getUri());
    if (document != null) {
      changes.forEach(change -> document.replace(change.getRange(), change.getText()));
      document.version = id.getVersion();
      forgetAnalysis();
    }
  }

  void close(String uri) {
    Document document = documents.remove(uri);
    if (document != null) {
      files.dropUnsaved(document.path);
      forgetAnalysis();
    }
  }

  void forgetAnalysis() {
    analysis = null;
  }

  Collection<Document> documents() {
    return documents.values();
  }

  @Nullable Document document(String uri) {
    return documents.get(uri);
  }

  Features features(Document document) {
    if (analysis == null) {
      sources.clear();
      documents().forEach(open -> sources.put(open, files.setUnsaved(open.path, open.text())));
      analysis = checker.check(List.copyOf(sources.values()), true);
    }
    return new Features(this, document, Objects.requireNonNull(sources.get(document)), analysis);
  }

  /** As the client has spelt it, if the file is open. */
  String uriOf(Path path) {
    return documents().stream()
        .filter(document -> document.path.equals(path))
        .map(document -> document.uri)
        .findFirst()
        .orElse(path.toUri().toString());
  }
}
