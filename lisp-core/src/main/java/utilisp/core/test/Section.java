package utilisp.core.test;

/**
 * A part of a test that gathers its own failures, and decides what becomes of them: the forms of an
 * {@code expect-failure} or of a {@code for-all}. Sections nest.
 */
interface Section {
  /** Where failures go while this is the innermost section. */
  FailureLog log();

  /**
   * Ends the section, which is no longer the attempt's innermost, and passes on the failures that
   * count. Returns whether it held.
   */
  boolean close(Attempt attempt);
}
