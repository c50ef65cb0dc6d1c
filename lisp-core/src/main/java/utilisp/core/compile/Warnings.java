package utilisp.core.compile;

import utilisp.core.compile.ir.Datum;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.stream.Streams;
import utilisp.core.vm.Vm;
import utilisp.gc.Word;

/** Writes the compiler's messages to {@code standard-output}. */
record Warnings(Vm vm) {
  void warn(String text, Datum subject, Datum function) {
    write("warning: ", text, subject, show(function));
  }

  void warnAtTopLevel(String text, Datum subject) {
    write("warning: ", text, subject, "*toplevel*");
  }

  /** Returns the message, without the word that says it is an error. */
  String error(String text, Datum form, Datum function) {
    return write("error: ", text, form, show(function));
  }

  private String write(String kind, String text, Datum subject, String place) {
    String message = text + " --- " + show(subject) + " (in " + place + ")";
    Streams.of(vm).write(Word.ABSENT, kind + message + "\n");
    return message;
  }

  private String show(Datum x) {
    return Printer.text(vm, x.word(), false, Limits.BRIEF);
  }
}
