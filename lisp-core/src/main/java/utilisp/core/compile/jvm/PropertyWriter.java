package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;

import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.run.Unit;
import utilisp.gc.Format;
import utilisp.gc.object.PropertyCache;

/**
 * Writes out the hit of a property's inline cache, where there is a {@link MemoryWriter}. HotSpot
 * then keeps a profile for each site, and leaves the rest out of those that never miss.
 */
final class PropertyWriter {
  private final MethodVisitor out;
  private final Locals locals;
  private final Constants constants;
  private final MemoryWriter memory;
  private final Unit unit;

  PropertyWriter(
      MethodVisitor out, Locals locals, Constants constants, MemoryWriter memory, Unit unit) {
    this.out = out;
    this.locals = locals;
    this.constants = constants;
    this.memory = memory;
    this.unit = unit;
  }

  /** Leaves the value on the operand stack. */
  void writeGet(Instruction get) {
    PropertyCache cache = unit.newCache();
    Label missed = new Label();
    Label done = new Label();
    addressProperty(cache, get.operands().get(1), missed);
    out.visitInsn(IALOAD);
    out.visitJumpInsn(GOTO, done);
    out.visitLabel(missed);
    callMachine(cache, get);
    out.visitLabel(done);
  }

  /** A test that holds if the value has been stored. */
  void writeSet(Instruction set, Label target) {
    PropertyCache cache = unit.newCache();
    Label missed = new Label();
    Label done = new Label();
    addressProperty(cache, set.operands().get(1), missed);
    locals.load(set.operands().get(3));
    out.visitInsn(IASTORE);
    out.visitJumpInsn(GOTO, set.flag() ? target : done);
    out.visitLabel(missed);
    callMachine(cache, set);
    out.visitJumpInsn(set.flag() ? IFNE : IFEQ, target);
    out.visitLabel(done);
  }

  /** Leaves the heap's array and an index into it, unless it jumps. */
  private void addressProperty(PropertyCache cache, Operand object, Label missed) {
    memory.addressPayload(object, Format.OBJECT_LAYOUT);
    out.visitInsn(IALOAD);
    loadInObjectCell(cache.cells());
    out.visitJumpInsn(IF_ICMPNE, missed);
    memory.addressPayload(object, 0);
    loadInObjectCell(cache.known());
    out.visitInsn(IADD);
  }

  private void loadInObjectCell(int[] cells) {
    constants.load(out, cells);
    Bytecode.push(out, PropertyCache.IN_OBJECT);
    out.visitInsn(IALOAD);
  }

  private void callMachine(PropertyCache cache, Instruction access) {
    List<Operand> operands = access.operands();
    constants.load(out, unit.machine);
    constants.load(out, cache);
    locals.load(operands.subList(1, operands.size()));
    Bytecode.callMachine(out, access.op().name());
  }
}
