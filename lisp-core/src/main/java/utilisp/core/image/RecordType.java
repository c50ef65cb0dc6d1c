package utilisp.core.image;

import org.jspecify.annotations.Nullable;

/** The records of format 1. Codes and shapes are stored in files, and so can never change. */
enum RecordType {
  /** Car and cdr. */
  CONS(1, false, 2),
  /** Name, value, definition and property list. */
  SYMBOL(2, false, 4),
  /** The same, for the symbol that the system means by the name in the bytes. */
  STANDARD_SYMBOL(3, true, 4),
  STRING(4, true, 0),
  BIGNUM(5, true, 0),
  FLONUM(6, true, 0),
  VECTOR(7, false, RecordType.COUNTED),
  /** A vector whose lists of symbols are filed by the hash of their names. */
  OBVECTOR(8, false, RecordType.COUNTED),
  /** Vector and index. */
  REFERENCE(9, false, 2),
  /** The prototype, then keys and values in turn. */
  OBJECT(10, false, RecordType.COUNTED),
  /** Keys and values in turn, as in the next two. */
  EQUAL_TABLE(11, false, RecordType.COUNTED),
  EQ_TABLE(12, false, RecordType.COUNTED),
  WEAK_TABLE(13, false, RecordType.COUNTED),
  /** Car and cdr. */
  WEAK_CONS(14, false, 2),
  /** Key, value and function. */
  EPHEMERON(15, false, 3),
  BROKEN_EPHEMERON(16, false, 0),
  /** The file's name, or a descriptor's number. */
  FILE_STREAM(17, false, 1),
  /** The string. */
  STRING_STREAM(18, false, 1),
  /** The number of a standard descriptor on which the stream is open. */
  DESCRIPTOR_STREAM(19, false, 1),
  TERMINAL_INPUT(20, false, 0),
  TERMINAL_OUTPUT(21, false, 0),
  /** The declared name in the bytes; the present name. */
  PREDEFINED_CODE(22, true, 1),
  /** Name and recipe. */
  COMPILED_CODE(23, false, 2),
  /** The name of a function whose body was Java code outside the system's tables. */
  FOREIGN_CODE(24, false, 1),
  /** The name in the bytes. Only a definition may refer to it. */
  SPECIAL_FORM(25, true, 0),

  /** A name that the saving release predefined, and the symbol, code piece or special form. */
  PREDEFINED_NAME(64, true, 1),
  /** The name of a {@code Global}, and its value. */
  GLOBAL(65, true, 1),
  /** Object and function. */
  FINALIZER(66, false, 2),
  /** Function, key, and a value unless the function is a finalizer. */
  DUE_CALL(67, false, 3);

  /** As {@link #values}: the record says how many it has. */
  static final int COUNTED = -1;

  private static final int FIRST_ROOT_CODE = 64;
  private static final RecordType[] ALL = values();

  final int code;
  final boolean hasBytes;
  final int values;

  RecordType(int code, boolean hasBytes, int values) {
    this.code = code;
    this.hasBytes = hasBytes;
    this.values = values;
  }

  static @Nullable RecordType of(int code) {
    for (RecordType type : ALL) {
      if (type.code == code) {
        return type;
      }
    }
    return null;
  }

  /** Objects are numbered in the order of their records. The other records are roots. */
  boolean isObject() {
    return code < FIRST_ROOT_CODE;
  }
}
