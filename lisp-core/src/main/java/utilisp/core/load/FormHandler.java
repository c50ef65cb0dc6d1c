package utilisp.core.load;

/** Takes the top-level forms of a source, one at a time. */
public interface FormHandler {
  void accept(int form);
}
