package utilisp.core.replay;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Vm;

/**
 * The service behind {@code gc-replay}. The command line has one, and an embedded Lisp has none.
 */
public interface Replayer {
  /** Why a form cannot be replayed, in words for the user. */
  final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    public Refusal(String message) {
      super(message);
    }
  }

  /**
   * Replays a form on a page, or without one on the Lisp's standard output. It may move every
   * object.
   *
   * @throws IOException if the page cannot be written
   */
  void replay(Vm vm, int form, @Nullable Path page) throws IOException, Refusal;
}
