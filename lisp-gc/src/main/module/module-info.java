/** Words, heaps, roots and collectors. Only {@code utilisp.gc.plugin} is kept stable. */
module lisp.gc {
  requires static org.jspecify;

  exports utilisp.gc;
  exports utilisp.gc.collector.plugin;
  exports utilisp.gc.fuzz;
  exports utilisp.gc.heap.fusuma;
  exports utilisp.gc.object;
  exports utilisp.gc.plugin;
  exports utilisp.gc.table;
  exports utilisp.gc.verify;
  exports utilisp.gc.weak;
}
