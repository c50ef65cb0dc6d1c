package utilisp.core.test;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.SourcePlace;

/** Decides which tests run, and hears how they end. Its methods run on the Lisp's thread. */
public interface Supervisor {
  /** Returns whether to run the test. If so, {@link #end} follows, after any tests inside it. */
  boolean begin(String name, @Nullable SourcePlace place);

  void end(TestResult result);
}
