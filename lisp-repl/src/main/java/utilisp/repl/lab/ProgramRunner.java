package utilisp.repl.lab;

import utilisp.core.vm.Host;

/**
 * Runs the program of a {@code gc-compare} command line, perhaps in another copy of our classes.
 */
public interface ProgramRunner {
  /** In place of a fixed size: the heap that the command line asks for. */
  long USUAL_HEAP = 0;

  /**
   * Runs it once, in a new Lisp.
   *
   * @param host has the command line
   * @param collector as {@code --list-gc} names it, since each copy has collectors of its own
   */
  RunFigures run(Host host, String collector, long fixedHeapBytes);
}
