package utilisp.gc.object;

import utilisp.gc.table.Hashing;

/**
 * Gives new objects their identities, and learns how many cells to give them.
 *
 * <p>Objects that begin with the same prototype and the same keys are a <em>family</em>. A new one
 * gets as many cells as its recent relatives came to have keys, so one odd object is soon
 * forgotten. An identity is a serial number above the family's number; families may share a number.
 */
final class Births {
  private static final int FAMILY_BITS = 8;
  private static final int FAMILIES = 1 << FAMILY_BITS;

  /** Births after which a family forgets the generation before the last. */
  private static final int GENERATION = 16;

  private final int[] births = new int[FAMILIES];
  private final int[] mostKeys = new int[FAMILIES];
  private final int[] mostKeysBefore = new int[FAMILIES];
  private int serial;

  int newIdentity(int prototypeIdentity, int fingerprint) {
    int family = familyOf(Hashing.mix(prototypeIdentity, fingerprint));
    if (++births[family] % GENERATION == 0) {
      mostKeysBefore[family] = mostKeys[family];
      mostKeys[family] = 0;
    }
    return ++serial << FAMILY_BITS | family;
  }

  int expectedKeys(int identity) {
    return Math.max(mostKeys[familyOf(identity)], mostKeysBefore[familyOf(identity)]);
  }

  void grew(int identity, int keys) {
    mostKeys[familyOf(identity)] = Math.max(mostKeys[familyOf(identity)], keys);
  }

  private static int familyOf(int identity) {
    return identity & (FAMILIES - 1);
  }
}
