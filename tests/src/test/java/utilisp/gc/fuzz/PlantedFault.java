package utilisp.gc.fuzz;

import static utilisp.gc.CollectorKind.BAKER;
import static utilisp.gc.CollectorKind.FUSUMA;
import static utilisp.gc.CollectorKind.GENERATIONAL;
import static utilisp.gc.CollectorKind.IMMIX;
import static utilisp.gc.CollectorKind.MORRIS;
import static utilisp.gc.CollectorKind.REFCOUNT;
import static utilisp.gc.CollectorKind.YUASA;

import utilisp.gc.CollectorKind;

/**
 * A mistake that the author of a collector could make: one call is left out of one method. A call
 * that has a value gives zero or false, and a store is made without its barrier.
 */
enum PlantedFault {
  FRESH_CDR_WITHOUT_BARRIER(GENERATIONAL, "Heap", "setFreshCdr", "store"),
  ELEMENT_WITHOUT_BARRIER(REFCOUNT, "Heap", "setElement", "store"),
  TENURED_SLOT_FORGOTTEN(GENERATIONAL, "Scavenger", "slotTraced", "rememberIfNeeded"),
  OVERWRITTEN_POINTER_NOT_SHADED(YUASA, "Yuasa", "store", "shade"),
  WEAK_READ_NOT_SHADED(YUASA, "Yuasa", "weaklyRead", "shade"),
  BORN_WHITE_AHEAD_OF_THE_SWEEP(YUASA, "Yuasa", "allocated", "isUnswept"),
  NEW_WEAK_CAR_CONDEMNED(YUASA, "Weakness", "setWeakCar", "spare"),
  SCANNING_DURING_THE_MOURNING(BAKER, "IncrementalCopier", "advance", "isMourning"),
  IDENTITY_LEFT_BEHIND(BAKER, "IncrementalCopier", "copy", "copied"),
  RING_SPLICED_WITHOUT_THE_QUEUE(FUSUMA, "WeakPhases", "wake", "set"),
  RING_JOINED_BY_ONE_LINK(MORRIS, "WeakPhases", "await", "set"),
  COUNT_NOT_LOWERED(REFCOUNT, "RefCount", "store", "decrement"),
  FIRST_CONTENTS_NOT_COUNTED(REFCOUNT, "RefCount", "allocated", "increment"),
  WEAK_ROOTS_NOT_THREADED(FUSUMA, "Threading", "threadRoots", "forEachWeak"),
  WEAK_OBJECT_NOT_DISCOVERED(IMMIX, "EvacuatingMarker", "scanOther", "discover"),
  SHIFTED_VECTOR_NOT_INDEXED(MORRIS, "RegionShift", "adjustOthers", "add");

  final CollectorKind collector;
  final String className;
  final String method;

  /** The first call of a method of this name is the one. */
  final String callee;

  PlantedFault(CollectorKind collector, String className, String method, String callee) {
    this.collector = collector;
    this.className = className;
    this.method = method;
    this.callee = callee;
  }
}
