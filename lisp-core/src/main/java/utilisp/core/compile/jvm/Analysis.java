package utilisp.core.compile.jvm;

import java.util.ArrayList;
import java.util.List;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Liveness;
import utilisp.core.compile.ir.Op;
import utilisp.core.compile.ir.Procedure;

/** A procedure with all that the back end has worked out about it. */
record Analysis(Procedure procedure, Flow flow, Liveness liveness, FrameLayout frame) {
  /** HotSpot never compiles a method of over 8,000 bytes; the estimate below errs upward. */
  private static final int MOST_METHOD_BYTES = 7000;

  private static final int BYTES_PER_INSTRUCTION = 9;
  private static final int BYTES_PER_OPERAND = 7;
  private static final int BYTES_PER_CALL = 18;
  private static final int BYTES_PER_SAVE = 28;

  /** The instructions from {@code start} up to {@code end}, which make one JVM method. */
  record Part(int number, int start, int end) {
    boolean contains(int at) {
      return at >= start && at < end;
    }
  }

  static Analysis of(Procedure procedure) {
    Flow flow = new Flow(procedure);
    Liveness liveness = new Liveness(procedure, flow);
    return new Analysis(procedure, flow, liveness, new FrameLayout(procedure, flow, liveness));
  }

  Instruction instruction(int at) {
    return procedure.code().get(at);
  }

  List<Part> split() {
    List<Part> parts = new ArrayList<>();
    int start = 0;
    int bytes = 0;
    for (int at = 0; at < procedure.code().size(); at++) {
      if (bytes > MOST_METHOD_BYTES) {
        parts.add(new Part(parts.size(), start, at));
        start = at;
        bytes = 0;
      }
      bytes += estimate(at);
    }
    parts.add(new Part(parts.size(), start, procedure.code().size()));
    return parts;
  }

  private int estimate(int at) {
    Instruction instruction = instruction(at);
    if (!flow.isReachable(at) || instruction.op() == Op.LABEL) {
      return 0;
    }
    return BYTES_PER_INSTRUCTION
        + BYTES_PER_OPERAND * instruction.operands().size()
        + (instruction.op().usesStack()
            ? BYTES_PER_CALL + BYTES_PER_SAVE * frame.saved(at).length
            : 0);
  }
}
