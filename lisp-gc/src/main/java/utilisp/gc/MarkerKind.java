package utilisp.gc;

import java.util.Locale;

/** The ways to find the live objects, for a collector that marks. */
public enum MarkerKind {
  /** Schorr-Waite pointer reversal: no work space but the utilisp heap's vector index. */
  REVERSAL,
  /** An explicit stack of bounded size, which falls back to rescanning when it overflows. */
  STACK,
  /** Sweeps for marked objects with unmarked children. Slow by design. */
  RESCAN;

  /** The name on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
