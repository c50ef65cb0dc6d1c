package utilisp.core.stream;

import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The encoding that a user's name for one means, and the one that a text's first bytes show. */
public final class Encodings {
  /** In a pattern of first bytes, any character that a program may start with. */
  private static final int OPENING = -1;

  private Encodings() {}

  /**
   * Like {@link Charset#forName}, but {@code cp932} and its kin are Microsoft's code pages, as they
   * are everywhere outside Java. To Java they are IBM's, in which some kanji change places.
   *
   * @throws IllegalArgumentException if there is no such encoding
   */
  public static Charset named(String name) {
    String page = name.toLowerCase(Locale.ROOT).replaceFirst("^(cp|ms|windows)[-_]?", "");
    return Charset.forName(
        switch (page) {
          case "874" -> "x-windows-874";
          case "932", "sjis-win" -> "windows-31j";
          case "936" -> "x-mswin-936";
          case "949", "uhc" -> "x-windows-949";
          case "950" -> "x-windows-950";
          case "1200" -> "UTF-16LE";
          case "1201" -> "UTF-16BE";
          case "1250", "1251", "1252", "1253", "1254", "1255", "1256", "1257", "1258" ->
              "windows-" + page;
          case "1361" -> "x-Johab";
          case "54936" -> "GB18030";
          case "65001", "utf-8-sig" -> "UTF-8";
          default -> name;
        });
  }

  /** The Unicode encoding that a source text's first bytes show, if they show one. */
  public static @Nullable String shownBy(byte[] start) {
    if (startsWith(start, 0xef, 0xbb, 0xbf)) {
      return "UTF-8";
    }
    if (startsWith(start, 0xff, 0xfe, 0, 0) || startsWith(start, OPENING, 0, 0, 0)) {
      return "UTF-32LE";
    }
    if (startsWith(start, 0, 0, 0xfe, 0xff) || startsWith(start, 0, 0, 0, OPENING)) {
      return "UTF-32BE";
    }
    // Without a mark, UTF-16 shows in the zero half of a program's first character, which is ASCII.
    if (startsWith(start, 0xff, 0xfe) || startsWith(start, OPENING, 0)) {
      return "UTF-16LE";
    }
    return startsWith(start, 0xfe, 0xff) || startsWith(start, 0, OPENING) ? "UTF-16BE" : null;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    boolean fits = bytes.length >= prefix.length;
    for (int i = 0; fits && i < prefix.length; i++) {
      int code = Byte.toUnsignedInt(bytes[i]);
      fits = prefix[i] == OPENING ? "(;# \t\r\n\f".indexOf(code) >= 0 : code == prefix[i];
    }
    return fits;
  }
}
