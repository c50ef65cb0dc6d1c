package utilisp.repl.lsp;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.SignatureHelp;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.jspecify.annotations.Nullable;
import utilisp.core.check.Analysis;
import utilisp.core.check.Definition;
import utilisp.core.check.NameRole;
import utilisp.core.check.SourceFile;
import utilisp.core.source.SourceText;
import utilisp.core.source.Span;

/** Answers the questions about one document from the checker's analysis of it. */
record Features(Workspace workspace, Document document, SourceFile file, Analysis analysis) {
  List<Diagnostic> diagnostics() {
    return analysis.findings(file).stream()
        .map(finding ->
            new Diagnostic(
                range(finding.span()), finding.message(), DiagnosticSeverity.Error, "utilisp"))
        .toList();
  }

  /** In plain text, so that a comment is never taken for markup. */
  @Nullable Hover hover(Position position) {
    Cursor cursor = new Cursor(document, position);
    List<Definition> meanings = meanings(cursor);
    if (meanings.isEmpty()) {
      return null;
    }
    Definition meaning = meanings.get(0);
    Span place = meaning.nameSpan();
    String where =
        place == null ? "" : " at " + new File(place.file()).getName() + ":" + place.line();
    String text = meaning.usage() + "  ; " + meaning.role().label() + where + "\n" + meaning.help();
    return new Hover(new MarkupContent(MarkupKind.PLAINTEXT, text.strip()), cursor.nameRange());
  }

  List<Location> definitions(Position position) {
    List<Location> locations = new ArrayList<>();
    for (Definition meaning : meanings(new Cursor(document, position))) {
      Span place = meaning.nameSpan();
      Path path = place == null ? null : place.text().path();
      if (place != null && path != null) {
        locations.add(new Location(workspace.uriOf(path), range(place)));
        if (!meaning.role().isOperator()) {
          break; // The rest are hidden by this binding, or are mere assignments.
        }
      }
    }
    return locations.stream().distinct().toList();
  }

  /** Those of the symbol at the cursor: as an operator or as a variable, whichever fits best. */
  private List<Definition> meanings(Cursor cursor) {
    String name = cursor.name();
    List<Definition> all =
        analysis.visible(file, cursor.line()).stream()
            .filter(each -> each.name().equals(name))
            .toList();
    List<Definition> fitting =
        all.stream().filter(each -> each.role().isOperator() == cursor.wantsOperator()).toList();
    return fitting.isEmpty() ? all : fitting;
  }

  List<CompletionItem> completions(Position position) {
    Cursor cursor = new Cursor(document, position);
    if (!cursor.isInCode()) {
      return List.of();
    }
    List<Definition> candidates = new ArrayList<>(analysis.visible(file, cursor.line()));
    candidates.sort(
        Comparator.comparing(each -> each.role().isOperator() != cursor.wantsOperator()));
    Map<String, CompletionItem> items = new LinkedHashMap<>();
    for (Definition candidate : candidates) {
      String label = Definition.spelling(candidate.name());
      if (label.startsWith(cursor.prefix()) && !items.containsKey(label)) {
        CompletionItem item = new CompletionItem(label);
        item.setKind(completionKind(candidate.role()));
        item.setDetail(
            candidate.role().isOperator() ? candidate.usage() : candidate.role().label());
        item.setDocumentation(candidate.help());
        item.setSortText(String.format(Locale.ROOT, "%06d", items.size()));
        item.setTextEdit(Either.forLeft(new TextEdit(cursor.prefixRange(), label)));
        items.put(label, item);
      }
    }
    return List.copyOf(items.values());
  }

  private static CompletionItemKind completionKind(NameRole role) {
    return switch (role) {
      case FUNCTION, UNKNOWN_OPERATOR -> CompletionItemKind.Function;
      case MACRO, SPECIAL_FORM -> CompletionItemKind.Keyword;
      default -> CompletionItemKind.Variable;
    };
  }

  /** For the innermost list around the cursor that starts with an operator. */
  @Nullable SignatureHelp argumentHints(Position position) {
    Cursor cursor = new Cursor(document, position);
    List<Definition> visible = analysis.visible(file, cursor.line());
    for (Cursor.Call call : cursor.calls()) {
      for (Definition definition : visible) {
        if (definition.role().isOperator() && definition.name().equals(call.operator())) {
          return Signature.of(definition, call.argument());
        }
      }
    }
    return null;
  }

  /** Only a client that takes nested symbols knows the newer of the protocol's two shapes. */
  @SuppressWarnings("deprecation")
  List<Either<SymbolInformation, DocumentSymbol>> outline(boolean nested) {
    List<Either<SymbolInformation, DocumentSymbol>> symbols = new ArrayList<>();
    for (Definition definition : analysis.outline(file)) {
      String name = definition.name().isBlank() ? "(no name)" : definition.name();
      Range whole = range(Objects.requireNonNull(definition.formSpan()));
      Range atName = range(Objects.requireNonNull(definition.nameSpan()));
      SymbolKind kind =
          definition.role() == NameRole.VARIABLE ? SymbolKind.Variable : SymbolKind.Function;
      symbols.add(
          nested
              ? Either.forRight(new DocumentSymbol(name, kind, whole, atName, definition.usage()))
              : Either.forLeft(
                  new SymbolInformation(name, kind, new Location(document.uri, whole))));
    }
    return symbols;
  }

  private static Range range(Span span) {
    return new Range(
        position(span.text(), span.line(), span.column()),
        position(span.text(), span.endLine(), span.endColumn()));
  }

  private static Position position(SourceText text, int line, int byteColumn) {
    return new Position(line - 1, text.text(line, 0, byteColumn).length());
  }
}
