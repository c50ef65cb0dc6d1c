package utilisp.core.lab;

import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Vm;

/** A Lisp's profile in progress. One that is begun inside another is only a part of that. */
final class Profiles {
  private final Vm vm;
  private @Nullable Profiler profiler;
  private int depth;

  private Profiles(Vm vm) {
    this.vm = vm;
  }

  static Profiles of(Vm vm) {
    Profiles profiles = vm.parts.get(Profiles.class);
    return profiles == null ? vm.parts.put(Profiles.class, new Profiles(vm)) : profiles;
  }

  void enter() {
    if (depth++ == 0) {
      profiler = new Profiler(vm);
    }
  }

  /** Returns the report, if this ends the outermost profile. */
  @Nullable String leave() {
    Profiler running = profiler;
    if (running == null || --depth > 0) {
      return null;
    }
    profiler = null;
    return running.stop();
  }
}
