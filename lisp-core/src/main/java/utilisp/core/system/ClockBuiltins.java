package utilisp.core.system;

import java.lang.management.ManagementFactory;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The functions that tell the time. */
@Chapter("The operating system")
public final class ClockBuiltins {
  private static final int TICKS_PER_SECOND = 60;
  private static final int FIRST_YEAR = 1900;
  private static final int DAYS_PER_WEEK = 7;

  private ClockBuiltins() {}

  @Builtin(
      name = "time",
      args = "[form]",
      help = "Processor time in 1/60 s: so far, or for evaluating the argument's value.")
  public static int time(Vm vm, int form) {
    long start = form == Word.ABSENT ? 0 : processorNanos();
    if (form != Word.ABSENT && vm.tryEval(form) == Word.SIGNAL) {
      return Word.SIGNAL;
    }
    long ticks = (processorNanos() - start) * TICKS_PER_SECOND / TimeUnit.SECONDS.toNanos(1);
    return Word.fixnum((int) Math.min(ticks, Word.MAX_FIXNUM));
  }

  /** That of the Lisp's thread, which also collects; the JVM's compilers are not counted. */
  private static long processorNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  @Builtin(name = "date-time", help = "The local time as the twelve digits YYMMDDhhmmss.")
  public static int dateTime(Vm vm) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern("uuMMddHHmmss", Locale.ROOT);
    return Boxes.newString(vm.heap, format.format(now()));
  }

  @Builtin(
      name = "localtime",
      args = "vector",
      help = "Fills nine elements with the local time, in the order of C's struct tm.")
  public static int localtime(Vm vm, int vector) {
    ZonedDateTime now = now();
    int[] fields = {
      now.getSecond(),
      now.getMinute(),
      now.getHour(),
      now.getDayOfMonth(),
      now.getMonthValue() - 1,
      now.getYear() - FIRST_YEAR,
      now.getDayOfWeek().getValue() % DAYS_PER_WEEK,
      now.getDayOfYear() - 1,
      now.getZone().getRules().isDaylightSavings(now.toInstant()) ? 1 : 0
    };
    if (vm.heap.vectorLength(vm.check.kind(Kind.VECTOR, vector)) < fields.length) {
      throw vm.errors.type(vector);
    }
    for (int i = 0; i < fields.length; i++) {
      vm.heap.setElement(vector, i, Word.fixnum(fields[i]));
    }
    return vector;
  }

  private static ZonedDateTime now() {
    return ZonedDateTime.now(ZoneId.systemDefault());
  }
}
