package utilisp.core.compile.ir;

import org.jspecify.annotations.Nullable;

/** The mapping functions that become loops. */
public enum Mapper {
  MAPC(Use.DROP, false),
  MAP(Use.DROP, true),
  MAPCAR(Use.COLLECT, false),
  MAPLIST(Use.COLLECT, true),
  MAPCAN(Use.JOIN, false),
  MAPCON(Use.JOIN, true),
  FILTER(Use.FILTER, false),
  SOME(Use.SOME, false),
  EVERY(Use.EVERY, false),
  MEM(Use.SOME, false),
  ASS(Use.ASS, false);

  /** What a mapping does with the function's values. */
  public enum Use {
    DROP,
    COLLECT,
    JOIN,
    FILTER,
    SOME,
    EVERY,
    ASS
  }

  public final Use use;
  public final boolean passesTails;

  Mapper(Use use, boolean passesTails) {
    this.use = use;
    this.passesTails = passesTails;
  }

  public static @Nullable Mapper named(String name) {
    for (Mapper mapper : values()) {
      if (mapper.name().equalsIgnoreCase(name)) {
        return mapper;
      }
    }
    return null;
  }

  /** Whether the arguments are {@code fn key list}, and not {@code list fn}. */
  public boolean takesKey() {
    return this == MEM || this == ASS;
  }
}
