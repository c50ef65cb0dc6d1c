package utilisp.core.stream;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;

/** Decodes bytes that come in pieces, which may end in the middle of a character. */
public final class Transcoder {
  private final CharsetDecoder decoder;

  /** The start of a character whose end has not come yet. */
  private ByteBuffer unfinished = ByteBuffer.allocate(0);

  public Transcoder(Charset charset) {
    decoder = charset.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
  }

  /** The characters that this piece completes. */
  public String decode(byte[] bytes, int offset, int length) {
    ByteBuffer all = ByteBuffer.allocate(unfinished.remaining() + length);
    unfinished = all.put(unfinished).put(bytes, offset, length).flip();
    CharBuffer text = CharBuffer.allocate(all.remaining());
    decoder.decode(all, text, false);
    return text.flip().toString();
  }
}
