package utilisp.core.toplevel;

/** Gives a break loop a prompt of its own, and lines that end it without being read as Lisp. */
public interface LoopCommands {
  String prompt();

  /** Whether this line, stripped of blanks, is a command; the loop then ends. */
  boolean obey(String line);
}
