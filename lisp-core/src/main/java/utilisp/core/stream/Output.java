package utilisp.core.stream;

/** The writing side of an open stream. A method that returns has moved nothing in the heap. */
public abstract class Output extends ByteSink {
  /** Ends a piece of output: from now on, whoever looks for it will find it. */
  public void settle() {}

  /** Hands everything to the operating system now. */
  public void flush() {}
}
