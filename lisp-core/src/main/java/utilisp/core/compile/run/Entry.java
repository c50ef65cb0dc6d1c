package utilisp.core.compile.run;

/**
 * The way into a function for compiled code. One signature serves all: arguments that are left out
 * are {@code Word.ABSENT}, and those after the fourth go through {@link Linker#extraArguments}.
 */
public abstract class Entry {
  /** Returns the value or {@code Word.SIGNAL}. The caller has made sure that the count fits. */
  public abstract int call(int sp, int a, int b, int c, int d);
}
