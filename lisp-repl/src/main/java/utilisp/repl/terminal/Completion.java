package utilisp.repl.terminal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import utilisp.core.token.LispText;
import utilisp.core.token.Token;

/**
 * Completes symbols, and file names in strings. It is also JLine's parser, whose own knows a
 * shell's quotes and escapes, and would corrupt Lisp.
 */
final class Completion implements Parser, Completer {
  /** A line, and the part of a symbol or a string that stands before the cursor. */
  private record Stem(String line, int cursor, String word, boolean inString)
      implements CompletingParsedLine {
    @Override
    public int wordCursor() {
      return word.length();
    }

    @Override
    public int wordIndex() {
      return 0;
    }

    @Override
    public List<String> words() {
      return List.of(word);
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
      return candidate;
    }

    @Override
    public int rawWordCursor() {
      return word.length();
    }

    @Override
    public int rawWordLength() {
      return word.length();
    }
  }

  private final LiveLisp lisp;

  Completion(LiveLisp lisp) {
    this.lisp = lisp;
  }

  @Override
  public ParsedLine parse(String line, int cursor, ParseContext context) {
    // JLine counts its cursor in code points.
    int end = line.offsetByCodePoints(0, Math.min(cursor, line.codePointCount(0, line.length())));
    LispText before = lisp.divide(line.substring(0, end));
    Token last = before.tokenAtEnd();
    if (last != null && last.type == Token.Type.STRING && last.unfinished) {
      return new Stem(line, cursor, before.textOf(last).substring(1), true);
    }
    boolean inAtom = last != null && last.type == Token.Type.ATOM;
    return new Stem(line, cursor, inAtom && last != null ? before.textOf(last) : "", false);
  }

  @Override
  public boolean isEscapeChar(char c) {
    return false;
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    if (line instanceof Stem stem && stem.inString()) {
      addFiles(stem.word(), candidates);
    } else if (!line.word().isEmpty()) {
      for (String name : lisp.vocabulary().names()) {
        if (name.startsWith(line.word()) && lisp.isPlain(name)) {
          candidates.add(candidate(name, name));
        }
      }
    }
  }

  private void addFiles(String stem, List<Candidate> candidates) {
    String folder = stem.substring(0, stem.lastIndexOf('/') + 1);
    String start = stem.substring(folder.length());
    try (Stream<Path> files = Files.list(lisp.directory().resolve(folder))) {
      for (Path file : files.toList()) {
        String name = file.getFileName() + (Files.isDirectory(file) ? "/" : "");
        if (name.startsWith(start) && !(start.isEmpty() && name.startsWith("."))) {
          candidates.add(candidate(folder + name.replace("\"", "\"\""), name));
        }
      }
    } catch (IOException | UncheckedIOException | InvalidPathException _) {
      // A string need not name a folder.
    }
  }

  /** No blank is added after it: a closer is as likely to follow. */
  private static Candidate candidate(String text, String shown) {
    return new Candidate(text, shown, null, null, null, null, false);
  }
}
