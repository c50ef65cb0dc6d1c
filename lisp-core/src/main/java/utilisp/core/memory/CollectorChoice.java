package utilisp.core.memory;

import java.util.List;
import utilisp.core.vm.Vm;
import utilisp.gc.CollectorKind;
import utilisp.gc.CollectorPlan;

/** The collectors that a Lisp can move to: the bundled ones, unless plug-ins have added more. */
public record CollectorChoice(List<CollectorPlan> plans) {
  public static List<CollectorPlan> of(Vm vm) {
    CollectorChoice choice = vm.parts.get(CollectorChoice.class);
    return choice == null ? List.of(CollectorKind.values()) : choice.plans();
  }
}
