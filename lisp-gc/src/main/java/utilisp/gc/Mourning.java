package utilisp.gc;

/**
 * What {@link Weakness} must know of a collection that clears weak objects in steps. From the first
 * of those steps on, the program sees all of them as they will be after the last.
 */
public interface Mourning {
  boolean isMourning();

  /** Whether this weak cons or ephemeron is yet to lose its car or key, which may not be read. */
  boolean condemns(int weakObject, Kind kind);

  /** Hears that a weak cons gets a new car, to which the verdict on the old one does not apply. */
  void spare(int weakCons);

  /** Does all the steps that are left. */
  void finishMourning();
}
