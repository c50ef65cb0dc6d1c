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
}
