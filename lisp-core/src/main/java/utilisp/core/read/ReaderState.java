package utilisp.core.read;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Codes;
import utilisp.core.vm.Vm;

/** What a Lisp's readers share: the recorder, and the numbers of the built-ins that they know. */
final class ReaderState {
  final int quote = Codes.builtinNumber("readquote");
  final int sharp = Codes.builtinNumber("readsharp");
  final int backquote = Codes.builtinNumber("readbackquote");
  final int comma = Codes.builtinNumber("readunquote");
  final int intern = Codes.builtinNumber("intern");

  /** Set while a program's form is read, so that the readers of its read macros join in. */
  @Nullable SpanRecorder recorder;

  static ReaderState of(Vm vm) {
    ReaderState state = vm.parts.get(ReaderState.class);
    return state == null ? vm.parts.put(ReaderState.class, new ReaderState()) : state;
  }
}
