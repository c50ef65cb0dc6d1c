package utilisp.core.vm;

/**
 * An {@link Unwind} that the debugger has aimed at a call or at a failed form. Only these catch it
 * by this class: if they caught every exit, leaving a deep stack would take five times as long.
 */
public final class Detour extends Unwind {
  private static final long serialVersionUID = 1;

  Detour() {}
}
