package utilisp.core.load;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import utilisp.core.stream.Encodings;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.SourceInput;

/**
 * Turns a source file's bytes into UTF-8. The encoding is the one that the file itself shows, or
 * else the one that the user named, or else UTF-8; it is never guessed. What does not decode
 * becomes {@link SourceInput#UNDECODABLE}, which is an error anywhere but in a comment.
 */
final class Decoder {
  private static final int ESCAPE = 0x1b;
  private static final int CHUNK_CHARS = 1 << 12;

  private final byte[] bytes;
  private final Charset charset;
  private final boolean selfEvident;
  private @Nullable String complaint;

  Decoder(byte[] bytes, @Nullable Charset named) throws IOException {
    this.bytes = bytes;
    String evident = evidentEncoding(bytes);
    if (evident != null && !Charset.isSupported(evident)) {
      throw new IOException("this Java cannot read " + evident);
    }
    this.selfEvident = evident != null;
    Charset fallback = named == null ? StandardCharsets.UTF_8 : named;
    this.charset = evident == null ? fallback : Charset.forName(evident);
  }

  /** The text; it is an error if the file is not text at all. */
  byte[] decode() throws IOException {
    boolean plain = charset.equals(StandardCharsets.UTF_8) && FileNames.isAscii(bytes);
    byte[] text = plain ? bytes : transcode();
    if (Tidier.isBinary(text, complaint == null)) {
      throw new IOException("a binary file, not Lisp source");
    }
    return Tidier.tidy(text, false);
  }

  /** After {@link #decode}: what to say of a line that did not decode; null if all did. */
  @Nullable String complaint() {
    return complaint;
  }

  private static @Nullable String evidentEncoding(byte[] bytes) {
    String shown = Encodings.shownBy(bytes);
    if (shown != null) {
      return shown;
    }
    return shiftsToKanji(bytes) && FileNames.isAscii(bytes) ? "ISO-2022-JP" : null;
  }

  private static boolean shiftsToKanji(byte[] bytes) {
    for (int i = 0; i + 2 < bytes.length; i++) {
      if (bytes[i] == ESCAPE) {
        boolean kanji = bytes[i + 1] == '$' && (bytes[i + 2] == 'B' || bytes[i + 2] == '@');
        if (kanji || (bytes[i + 1] == '(' && bytes[i + 2] == 'I')) {
          return true;
        }
      }
    }
    return false;
  }

  private byte[] transcode() {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer chars = CharBuffer.allocate(CHUNK_CHARS);
    ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length);
    boolean sound = true;
    CoderResult result;
    do {
      result = decoder.decode(in, chars, true);
      out.writeBytes(chars.flip().toString().getBytes(StandardCharsets.UTF_8));
      chars.clear();
      if (result.isError()) {
        sound = false;
        out.write(SourceInput.UNDECODABLE);
        // Decoders may count a newline as part of a bad character, and a comment would run on.
        boolean wide = charset.name().startsWith("UTF-") || selfEvident;
        in.position(in.position() + (wide ? result.length() : 1));
      }
    } while (!result.isUnderflow());
    if (sound) {
      return out.toByteArray();
    }
    // Whatever the user has named, the files that a program writes itself are in UTF-8.
    return !selfEvident && isValid("UTF-8") ? bytes : complain(out.toByteArray());
  }

  private byte[] complain(byte[] text) {
    String advice = "; name the file's encoding with --encoding";
    if (selfEvident) {
      advice = "";
    } else if (isValid("EUC-JP")) {
      advice += " (it may be EUC-JP)";
      // Some EUC-JP passes for UTF-8 by chance, and would come out garbled.
      for (int i = 0; i < text.length; i++) {
        text[i] = text[i] < 0 ? (byte) SourceInput.UNDECODABLE : text[i];
      }
    } else if (isValid("Shift_JIS")) {
      advice += " (it may be Shift_JIS)";
    } else {
      advice += " (such as windows-31j or windows-1252)";
    }
    complaint = "is not valid " + charset.name() + advice;
    return text;
  }

  private boolean isValid(String encoding) {
    if (!Charset.isSupported(encoding)) {
      return false;
    }
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    CharsetDecoder decoder = Charset.forName(encoding).newDecoder();
    return !decoder.decode(ByteBuffer.wrap(bytes), chars, true).isError();
  }
}
