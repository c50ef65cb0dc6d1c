package utilisp.core.read;

import utilisp.core.vm.SourcePlace;

/** Hears where each list that is read began. */
public interface ListListener {
  /** Called when the list is complete. It may allocate. */
  void listRead(int list, SourcePlace place);
}
