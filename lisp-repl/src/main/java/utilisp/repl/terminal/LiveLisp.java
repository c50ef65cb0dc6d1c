package utilisp.repl.terminal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.help.Vocabulary;
import utilisp.core.read.Syntax;
import utilisp.core.token.LispText;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** What the editor knows of the Lisp that is waiting for it. Nothing here allocates in its heap. */
final class LiveLisp {
  private final Vm vm;
  private final int[] readtable = new int[Syntax.TABLE_LENGTH];
  private @Nullable Vocabulary vocabulary;

  LiveLisp(Vm vm) {
    this.vm = vm;
  }

  /** Catches up with all that has been evaluated since the last line. */
  void refresh() {
    vocabulary = null;
    int table = vm.heap.value(vm.symbol(Known.READTABLE));
    boolean sound = Syntax.isTable(vm.heap, table);
    for (int code = 0; code < readtable.length; code++) {
      int bits = sound ? vm.heap.element(table, code) : Word.NIL;
      readtable[code] = Word.isFixnum(bits) ? Word.fixnumValue(bits) : Syntax.standard(code);
    }
  }

  LispText divide(String text) {
    return new LispText(text, this::bits);
  }

  /** Whether a name can be typed as it is, without escapes. */
  boolean isPlain(String name) {
    return name.chars().allMatch(c -> (bits(c) & (Syntax.ENDS_TOKEN | Syntax.ESCAPE)) == 0);
  }

  Vocabulary vocabulary() {
    if (vocabulary == null) {
      vocabulary = new Vocabulary(vm);
    }
    return vocabulary;
  }

  Path directory() {
    return vm.host.directory;
  }

  private int bits(int character) {
    return character <= Byte.MAX_VALUE ? readtable[character] : Syntax.ORDINARY;
  }
}
