package utilisp.core.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import utilisp.core.read.Reader;
import utilisp.core.read.Syntax;
import utilisp.core.source.SourceMap;
import utilisp.core.stream.Input;
import utilisp.core.stream.Streams;
import utilisp.core.token.LispText;
import utilisp.core.token.Token;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Word;

/**
 * Reads a file's forms with the real reader, under the tables that the program has set up. Where
 * that fails it reports why, and goes on at the next line that starts with a parenthesis.
 */
final class FormReader {
  /** A form; it {@code wasMended} if its missing parentheses were guessed. */
  record Result(Form form, TopLevelForm place, boolean wasMended) {}

  /** Each costs a pass over the rest of the file. */
  private static final int MOST_FAILURES = 50;

  /** In a file with so many, surplus parentheses at the ends of forms are a style. */
  private static final int LEAST_SURPLUSES_OF_A_STYLE = 3;

  /** A function whose indented body runs on into another definition at the left margin. */
  private static final Pattern RUNS_ON =
      Pattern.compile(
          "\\((defun|defmacro|macro)\\s[^\\n]*\\n[ \\t].*\\n\\((defun|defmacro|macro)\\s",
          Pattern.DOTALL);

  private final ConfinedLisp lisp;
  private final Vm vm;
  private final Facts facts;
  private final SourceFile file;
  private final List<Finding> surpluses = new ArrayList<>();
  private @Nullable Form stream;

  /** The end of the last form. */
  private int position;

  /** The start of the last form that is not indented under another, and how many forms follow. */
  private int paragraph;

  private int indentedForms;
  private int formStart;
  private int failures;

  FormReader(ConfinedLisp lisp, Facts facts) {
    this.lisp = lisp;
    this.vm = lisp.vm;
    this.facts = facts;
    this.file = facts.file;
    resumeAt(0);
  }

  /** Null at the end of the file. */
  @Nullable Result next() {
    while (stream != null) {
      Form source = stream;
      formStart = position;
      TopLevelForm.Recorder recorder = new TopLevelForm.Recorder(vm.heap);
      ConfinedLisp.Outcome outcome = lisp.attempt(() -> read(source, recorder));
      checkGap();
      Form form = outcome.value();
      if (form == null) {
        Result mended = recover(outcome.signal(), offsetOf(source));
        if (mended != null) {
          return mended;
        }
      } else if (formStart == file.bytes.length) {
        stream = null;
      } else if (runsOn(offsetOf(source))) {
        return mendUnclosed(new Parentheses(tokens(formStart, file.bytes.length)));
      } else {
        position = offsetOf(source);
        return new Result(form, recorder.finish(file.span(formStart, position)), false);
      }
    }
    if (surpluses.size() < LEAST_SURPLUSES_OF_A_STYLE) {
      facts.textFindings.addAll(surpluses);
    }
    return null;
  }

  private int read(Form source, TopLevelForm.Recorder recorder) {
    if (!Streams.of(vm).isOpen(source.word())
        || Reader.nextFormLine(vm, source.word()) == Reader.END) {
      formStart = file.bytes.length;
      return Word.NIL;
    }
    formStart = offsetOf(source);
    SourceMap.of(vm).setListener(recorder);
    try {
      return Reader.readForm(vm, source.word(), file.text);
    } finally {
      SourceMap.of(vm).setListener(null);
    }
  }

  private int offsetOf(Form source) {
    if (!Streams.of(vm).canRead(source.word())) {
      return file.bytes.length;
    }
    Input input = Streams.of(vm).input(source.word());
    return file.offset(input.line(), input.column());
  }

  private void resumeAt(int offset) {
    position = offset;
    paragraph = offset;
    indentedForms = 0;
    stream = open(offset, Arrays.copyOfRange(file.bytes, offset, file.bytes.length));
    if (stream == null) {
      facts.traits.add(Facts.Trait.LOADS_UNSEEN);
    }
  }

  /** A stream on text that is to count as standing at an offset of the file. */
  private @Nullable Form open(int offset, byte[] text) {
    ByteArrayOutputStream padded = new ByteArrayOutputStream();
    padded.writeBytes(
        ("\n".repeat(file.line(offset) - 1) + " ".repeat(file.column(offset))).getBytes(UTF_8));
    padded.writeBytes(text);
    return lisp.attempt(() ->
            Streams.of(vm)
                .openSource(file.text.name(), file.path(), padded.toByteArray(), file.complaint))
        .value();
  }

  /** Looks between two forms for closing parentheses, which the reader skips in silence. */
  private void checkGap() {
    Token surplus = null;
    if (file.slice(position, formStart).indexOf(')') >= 0 && position > 0) {
      surplus =
          tokens(position, formStart).tokens.stream()
              .filter(token -> token.type == Token.Type.CLOSE)
              .findFirst()
              .orElse(null);
    }
    if (surplus != null) {
      reportSurplus(position + surplus.start);
    }
    if (surplus == null
        && position > paragraph
        && file.column(formStart) > file.column(paragraph)) {
      indentedForms += file.line(formStart) > file.line(position) ? 1 : 0;
    } else {
      paragraph = formStart;
      indentedForms = 0;
    }
  }

  private void reportSurplus(int offset) {
    int start = paragraph - file.column(paragraph);
    int likely = start + new Parentheses(tokens(start, offset + 1)).likelySurplus();
    String message = "unbalanced parentheses: one ) too many";
    if (likely != offset) {
      message += ", likely here, to judge by the indentation of the lines that follow";
      facts.misread.add(file.span(paragraph, offset + 1));
    }
    Finding finding = new Finding(file.span(likely, likely + 1), message);
    (indentedForms > 0 ? facts.textFindings : surpluses).add(finding);
  }

  /** A missing parenthesis lets the reader succeed, if a later form has one too many. */
  private boolean runsOn(int end) {
    String text = file.slice(formStart, end);
    return text.contains("\n(")
        && RUNS_ON.matcher(text).lookingAt()
        && new Parentheses(tokens(formStart, end)).runsIntoDefinition();
  }

  private @Nullable Result recover(ConfinedLisp.@Nullable Signal signal, int stop) {
    String detail = signal != null && signal.handler() == Known.ERR_READ ? signal.detail() : null;
    boolean undecodable =
        detail != null && file.complaint != null && detail.endsWith(file.complaint);
    if (undecodable) {
      int line = file.offset(file.line(Math.max(formStart, stop - 1)), 0);
      facts.textFindings.add(new Finding(file.span(line, line), "this line " + file.complaint));
    }
    if (undecodable || ++failures > MOST_FAILURES) {
      facts.traits.add(Facts.Trait.LOADS_UNSEEN);
      stream = null;
      return null;
    }
    if (detail != null || (signal != null && stop == file.bytes.length)) {
      Parentheses parentheses = new Parentheses(tokens(formStart, file.bytes.length));
      if (parentheses.isUnclosed()) {
        return mendUnclosed(parentheses);
      }
    }
    if (detail != null) {
      int at = Math.max(formStart, stop - 1);
      String problem = detail.replaceFirst("( that begins)? at .*:\\d+$", "");
      facts.textFindings.add(new Finding(file.span(at, at + 1), "illegal syntax: " + problem));
    }
    skipFrom(Math.max(formStart, stop - 1));
    return null;
  }

  /** Reports the form that begins at {@link #formStart}, and reads it as it was likely meant. */
  private @Nullable Result mendUnclosed(Parentheses parentheses) {
    Parentheses.Mending mending = parentheses.mendUnclosed();
    int start = formStart;
    int at = start + mending.offset();
    int opener = start + mending.opener();
    String message =
        mending.isString()
            ? "unbalanced quotes: this string is never closed"
            : "unbalanced parentheses: a ) is missing, likely here, to close the "
                + opening(opener)
                + (file.line(opener) == file.line(at) ? "" : " of line " + file.line(opener));
    facts.textFindings.add(new Finding(file.span(at, at + 1), message));
    int end = skipFrom(mending.isString() ? at : start + mending.end());
    Form source = open(start, mending.text().getBytes(ISO_8859_1));
    TopLevelForm.Recorder recorder = new TopLevelForm.Recorder(vm.heap);
    Form form = source == null ? null : lisp.attempt(() -> read(source, recorder)).value();
    return form == null ? next() : new Result(form, recorder.finish(file.span(start, end)), true);
  }

  /** The start of a list, as in {@code (let}. */
  private String opening(int offset) {
    String line = file.slice(offset, file.offset(file.line(offset) + 1, 0));
    Matcher word = Pattern.compile("[^\\s)]*").matcher(line);
    return word.lookingAt() ? new String(word.group().getBytes(ISO_8859_1), UTF_8) : "(";
  }

  /** Gives up the form in progress, whose words may be defined by it; returns where that ends. */
  private int skipFrom(int offset) {
    int next = file.slice(0, file.bytes.length).indexOf("\n(", offset);
    int end = next < 0 ? file.bytes.length : next + 1;
    String skipped = new String(file.bytes, formStart, end - formStart, UTF_8);
    facts.excused.addAll(Facts.words(skipped));
    resumeAt(end);
    return end;
  }

  private LispText tokens(int start, int end) {
    return new LispText(file.slice(start, end), this::syntaxOf);
  }

  private int syntaxOf(int code) {
    int table = vm.heap.value(vm.symbol(Known.READTABLE));
    int bits = Syntax.isTable(vm.heap, table) ? vm.heap.element(table, code) : Word.NIL;
    return Word.isFixnum(bits) ? Word.fixnumValue(bits) : Syntax.standard(code);
  }

  /** The characters that the reader no longer treats in the standard way. */
  BitSet changedSyntax() {
    Heap heap = vm.heap;
    int macros = heap.value(vm.symbol(Known.MACROTABLE));
    BitSet changed = new BitSet();
    for (int code = 0; code < Syntax.TABLE_LENGTH; code++) {
      boolean isMacro = (syntaxOf(code) & Syntax.MACRO) != 0 && Syntax.isTable(heap, macros);
      changed.set(
          code,
          syntaxOf(code) != Syntax.standard(code)
              || (isMacro && !vm.codes.isPredefinedCode(heap.element(macros, code))));
    }
    if (heap.value(vm.symbol(Known.INTERN)) != vm.symbol(Known.INTERN)) {
      changed.set('A', 'Z' + 1); // Its usual purpose is to fold case.
    }
    return changed;
  }
}
