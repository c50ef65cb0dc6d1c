package utilisp.core.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.HexFormat;
import utilisp.core.print.Limits;
import utilisp.core.report.Contents;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;

/** Forms and values as a test's report shows them. Nothing here allocates in the heap. */
final class Shown {
  private static final Limits FORM_LIMITS = new Limits(0, 0, 120);
  private static final Limits VALUE_LIMITS = new Limits(0, 0, 400);
  private static final Limits CASE_LIMITS = new Limits(0, 0, 2000);
  private static final Limits BRIEF_LIMITS = new Limits(0, 0, 72);
  private static final Limits SEARCH_LIMITS = new Limits(0, 0, 100_000);

  private Shown() {}

  /** A form on one line, as it was probably written. */
  static String form(Vm vm, int form) {
    return visible(Contents.form(vm, form, FORM_LIMITS));
  }

  static String value(Vm vm, int x) {
    return visible(LabelledText.withCycles(vm, x, VALUE_LIMITS));
  }

  /** A value in which each cons or vector that is reached twice has a label. */
  static String withSharing(Vm vm, int x) {
    return visible(LabelledText.withSharing(vm, x, CASE_LIMITS));
  }

  /** As much of a value as fits a line. */
  static String brief(Vm vm, int x) {
    return visible(LabelledText.withCycles(vm, x, BRIEF_LIMITS));
  }

  /** More of a value than anyone would read, in which to search for a difference. */
  static String whole(Vm vm, int x) {
    return Contents.text(vm, x, SEARCH_LIMITS);
  }

  /** Text on one line, in which control characters can be seen. */
  static String visible(String text) {
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\n' -> shown.append("\\n");
        case '\r' -> shown.append("\\r");
        case '\t' -> shown.append("\\t");
        default -> shown.append(Character.isISOControl(c) ? escaped(c) : String.valueOf(c));
      }
    }
    return shown.toString();
  }

  /** The same for bytes, of which those that are not UTF-8 are shown by their codes. */
  static String visible(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length * escaped(0).length());
    while (UTF_8.newDecoder().decode(in, out, true).isError()) {
      out.put(escaped(Byte.toUnsignedInt(in.get())));
    }
    return visible(out.flip().toString());
  }

  private static String escaped(int code) {
    return "\\x" + HexFormat.of().toHexDigits((byte) code);
  }

  /** A part of a note or a reason, where a string stands for its text. */
  static String prose(Vm vm, int x) {
    return vm.heap.isString(x) ? Boxes.text(vm.heap, x) : value(vm, x);
  }
}
