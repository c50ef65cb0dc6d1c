package utilisp.repl.replay.story;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import utilisp.gc.Word;
import utilisp.gc.heap.fusuma.Header;
import utilisp.repl.replay.story.Story.BitField;

/** Where each of the two heaps keeps its collectors' bits. */
enum WordFormat {
  UTILISP("stop 1, mark 1", "reversed 1, was bound 1", "kind 4, spare 23, stop 1, mark 1") {
    @Override
    List<String> flags(int word, WordForm form, String noteName) {
      List<String> flags = new ArrayList<>();
      if (form == WordForm.HEADER
          || form == WordForm.VALUE
          || form == WordForm.POINTER
          || form == WordForm.REVERSED) {
        if ((word & MARK_BIT) != 0) {
          flags.add(MARK);
        }
        if ((word & STOP_BIT) != 0) {
          flags.add("stop");
        }
      }
      return flags;
    }

    @Override
    boolean linksToRoot(int link) {
      return Word.isBoundSymbol(link);
    }
  },

  FUSUMA(
      "type 2",
      "was bound 1, root 1",
      "kind 5, mark 1, spare 1, flag 1, cursor 7, note 7, size 7") {
    @Override
    List<String> flags(int word, WordForm form, String noteName) {
      List<String> flags = new ArrayList<>();
      if (form == WordForm.HEADER) {
        if (Header.isMarked(word)) {
          flags.add(MARK);
        }
        if (Header.cursor(word) != 0) {
          flags.add("cursor " + Header.cursor(word));
        }
        if (Header.note(word) != 0 || noteName.equals(COUNT)) {
          flags.add(noteName + " " + Header.note(word));
        }
      }
      return flags;
    }

    @Override
    boolean linksToRoot(int link) {
      return (link & ROOT_LINK_BIT) != 0;
    }
  };

  private static final String MARK = "mark";

  /** The one sort of note that is worth showing when it is zero. */
  private static final String COUNT = "count";

  private static final int MARK_BIT = 0b01;
  private static final int STOP_BIT = 0b10;
  private static final int ROOT_LINK_BIT = 0b01;

  // Each lists the fields below the tag, as a name and a width.
  private final String valueLowBits;
  private final String linkLowBits;
  private final String headerBits;

  WordFormat(String valueLowBits, String linkLowBits, String headerBits) {
    this.valueLowBits = valueLowBits;
    this.linkLowBits = linkLowBits;
    this.headerBits = headerBits;
  }

  static WordFormat of(String heapName) {
    return heapName.equals("utilisp") ? UTILISP : FUSUMA;
  }

  /**
   * The collector's bits that are set in a word.
   *
   * @param noteName what the collector keeps in a header's note
   */
  abstract List<String> flags(int word, WordForm form, String noteName);

  abstract boolean linksToRoot(int link);

  boolean isMarked(int word, WordForm form) {
    return flags(word, form, "").contains(MARK);
  }

  /** The collector's own number in a header, such as an age or a count. */
  int note(int header) {
    return this == FUSUMA ? Header.note(header) : 0;
  }

  /** The place of the cell that a thread link names. */
  int linkedPlace(int link) {
    return linksToRoot(link) ? ~address(link) : address(link);
  }

  /** The address bits of a word, whatever its tag. */
  static int address(int word) {
    return Word.address(word & ~Word.TAG_MASK);
  }

  /** The words of the free chunk that this word is the header of; 0 if it is none, or is large. */
  int freeChunkWords(int word) {
    return this == FUSUMA && Header.isFree(word) ? Header.smallSize(word) : 0;
  }

  /** The key in {@link #bitLayouts} for a word. */
  static String layoutOf(int word, WordForm form) {
    if (form == WordForm.RAW || form == WordForm.EMPTY) {
      return "raw";
    } else if (form == WordForm.LINK) {
      return "link";
    } else if (Word.isObjectTag(word)) {
      return "header";
    } else if (form == WordForm.BRIDGE || form == WordForm.FREE) {
      return "raw";
    }
    return Word.isFixnum(word) ? "fixnum" : Word.isMarker(word) ? "marker" : "pointer";
  }

  Map<String, List<BitField>> bitLayouts() {
    Map<String, List<BitField>> layouts = new LinkedHashMap<>();
    layouts.put("raw", fields("bits 32"));
    layouts.put("pointer", fields("tag 2, address 28, " + valueLowBits));
    layouts.put("fixnum", fields("tag 2, value 28, " + valueLowBits));
    layouts.put("marker", fields("tag 3, number 27, " + valueLowBits));
    layouts.put("link", fields("tag 2, cell 28, " + linkLowBits));
    layouts.put("header", fields("tag 3, " + headerBits));
    return layouts;
  }

  private static List<BitField> fields(String list) {
    List<BitField> fields = new ArrayList<>();
    for (String field : list.split(", ", -1)) {
      int space = field.lastIndexOf(' ');
      fields.add(
          new BitField(field.substring(0, space), Integer.parseInt(field.substring(space + 1))));
    }
    return fields;
  }
}
