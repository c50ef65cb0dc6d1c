package utilisp.core.report;

import java.util.regex.Pattern;
import utilisp.core.print.Limits;
import utilisp.core.print.Printer;
import utilisp.core.vm.Vm;

/**
 * Shows values to a person: as {@code prin1} does, but with the elements of vectors, and so of
 * structures. It calls no hook, allocates nothing in the heap, and ends on circular data.
 */
public final class Contents {
  /** The printer escapes the names {@code +}, {@code 1+} and their kin, as no programmer does. */
  private static final Pattern NEEDLESS_ESCAPE =
      Pattern.compile("(?<=[(' ])/(?=[0-9]?[-+=<>]+[$]?[ )])");

  private Contents() {}

  public static String brief(Vm vm, int x) {
    return text(vm, x, Limits.BRIEF);
  }

  public static String text(Vm vm, int x, Limits limits) {
    return Printer.contents(vm, x, limits);
  }

  /** A form on one line, as it was probably written. */
  public static String form(Vm vm, int form, Limits limits) {
    return NEEDLESS_ESCAPE.matcher(Printer.detailed(vm, form, limits)).replaceAll("");
  }
}
