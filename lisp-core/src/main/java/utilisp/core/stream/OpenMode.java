package utilisp.core.stream;

import java.util.Locale;

/** How a stream was opened. */
public enum OpenMode {
  INOPEN,
  OUTOPEN,
  APPENDOPEN;

  String lispName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
