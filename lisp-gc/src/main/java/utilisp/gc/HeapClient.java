package utilisp.gc;

/** What the language on top of a heap supplies. No method may allocate in the heap. */
public interface HeapClient {
  /** Returns what the allocator throws when a request cannot be met. The heap is sound. */
  default RuntimeException heapExhausted(long wantedBytes) {
    return new OutOfSpaceException("no room in the heap for " + wantedBytes + " bytes");
  }

  /** Returns what is thrown when the root stack is full. */
  default RuntimeException stackExhausted() {
    return new OutOfSpaceException("the root stack is full");
  }

  /** Names, for a report, the code that made the innermost of these calls into the heap. */
  default String describeCaller(StackTraceElement[] calls) {
    for (StackTraceElement call : calls) {
      if (!call.getClassName().startsWith(Heap.class.getPackageName())) {
        return call.getMethodName() + " (" + call.getFileName() + ":" + call.getLineNumber() + ")";
      }
    }
    return "the heap itself";
  }
}
