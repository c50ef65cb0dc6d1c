package utilisp.core.image;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import utilisp.core.stream.FileNames;
import utilisp.core.stream.Streams;
import utilisp.core.stream.UserFile;
import utilisp.core.vm.Builtin;
import utilisp.core.vm.Chapter;
import utilisp.core.vm.MemoryLimits;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.HeapClient;
import utilisp.gc.OutOfSpaceException;
import utilisp.gc.Word;

/** Saves and restores sessions. {@link FileNames#reason} puts any failure into words. */
@Chapter("Images")
public final class Images {
  private Images() {}

  @Builtin(
      name = "dumpfile",
      args = "file",
      help = "Saves the top-level state of the session in the file, for --image; returns t.")
  public static int dumpfile(Vm vm, int file) {
    byte[] name = Boxes.bytes(vm.heap, vm.check.str(file));
    try {
      save(vm, FileNames.resolve(vm, name));
      return Word.T;
    } catch (IOException e) {
      throw FileNames.refusal(vm, name, FileNames.reason(e));
    }
  }

  /** Replaces the file, or leaves it as it was. Nothing in the heap moves or changes. */
  public static void save(Vm vm, Path file) throws IOException {
    if (UserFile.isStream(file)) {
      throw new IOException("not a plain file");
    }
    Streams.of(vm).flushAll();
    UserFile.write(file, out -> write(vm, out));
  }

  static void write(Vm vm, OutputStream out) throws IOException {
    Saver saver = new Saver(vm);
    long length = saver.writeTo(OutputStream.nullOutputStream());
    try {
      Envelope.write(out, length, saver::writeTo);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Restores a session in a Lisp that has only just started, and is of no use if this fails. */
  public static void restore(Vm vm, Path file) throws IOException {
    try (InputStream in = FileNames.openForReading(file)) {
      read(vm, in);
    }
  }

  static void read(Vm vm, InputStream in) throws IOException {
    // There is no computation to abandon yet, so a full heap must be a plain exception.
    vm.heap.setClient(new HeapClient() {});
    try (RestoredObjects objects = new RestoredObjects(vm.heap)) {
      new Restorer(vm, Envelope.read(in), objects).run();
    } catch (OutOfSpaceException _) {
      long kilobytes = vm.heap.sizeBytes() / 1024;
      throw new ImageException(
          "it does not fit in a heap of "
              + kilobytes
              + " KB ("
              + MemoryLimits.ofHeap(vm.heap, 0)
              + ")");
    } catch (OutOfMemoryError _) {
      throw new ImageException("there is no memory to read it (" + MemoryLimits.ofJvm() + ")");
    } finally {
      vm.heap.setClient(vm.errors);
    }
  }
}
