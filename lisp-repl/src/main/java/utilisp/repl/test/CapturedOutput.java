package utilisp.repl.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import utilisp.core.lab.Units;

/** A copy of what a program writes on one stream, for the JUnit report. Only the start is kept. */
final class CapturedOutput {
  private static final int MAX_BYTES = 1 << 16;

  private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
  private long dropped;

  void write(byte[] bytes) {
    int length = Math.min(bytes.length, MAX_BYTES - kept.size());
    kept.write(bytes, 0, length);
    dropped += bytes.length - length;
  }

  String text() {
    String rest = dropped == 0 ? "" : "\n[" + Units.count(dropped, "more byte") + "]\n";
    return kept.toString(UTF_8) + rest;
  }
}
