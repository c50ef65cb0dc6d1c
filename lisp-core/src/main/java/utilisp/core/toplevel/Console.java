package utilisp.core.toplevel;

/** The person at a terminal, to whom the loops say more than they do to a program. */
public interface Console {
  /** Gets ready for a loop, and returns whether anyone is there. If not, nothing more is asked. */
  boolean open();

  /** Shows the value of a form. */
  void show(int value);

  /** Shows a remark of the system's, on a line of its own. */
  void note(String remark);

  /** Reports a fault of ours, or throws it on if the session cannot survive it. */
  void reportBug(RuntimeException bug);
}
