package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.DeoptCause;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Instruction;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.ir.Operand.Register;
import utilisp.core.compile.ir.Site;
import utilisp.core.compile.ir.Step;
import utilisp.core.compile.run.CallLink;
import utilisp.core.compile.run.Checkpoint;
import utilisp.core.compile.run.Machine;
import utilisp.core.compile.run.Unit;
import utilisp.gc.Heap;
import utilisp.gc.Roots;
import utilisp.gc.Word;

/**
 * What a compiled class holds: the Lisp constants, which go into the quote vector, and Java objects
 * in static final fields, which HotSpot folds into the machine code.
 */
final class Constants {
  /** Mirror 0 is the code piece itself. */
  private static final int FIRST_QUOTE = 1;

  private record Field(String name, String descriptor) {}

  private final List<Datum> quotes = new ArrayList<>();
  private final Map<Datum, Integer> mirrors = new HashMap<>();
  private final int mirrored;
  private final Map<Site, Integer> siteNumbers = new HashMap<>();
  private final List<Unit.SiteRow> sites = new ArrayList<>();
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private final List<Object> fields = new ArrayList<>();
  private final IdentityHashMap<Object, Field> fieldOf = new IdentityHashMap<>();

  /** Of a symbol's mirror and an argument count. */
  private final Map<List<Integer>, CallLink> links = new HashMap<>();

  Constants(AnalysedProcedure analysis) {
    Flow flow = analysis.flow();
    for (int at = 0; at < analysis.procedure().code().size(); at++) {
      for (Operand operand : analysis.instruction(at).operands()) {
        if (flow.isReachable(at) && operand instanceof Operand.Quote quote) {
          addQuote(quote.datum());
        } else if (flow.isReachable(at) && operand instanceof Operand.LinkTo link) {
          addQuote(link.symbol());
        }
      }
    }
    mirrored = quotes.size();
  }

  /** Returns its index in the quote vector. Those that the constructor adds have mirrors. */
  private int addQuote(Datum datum) {
    Integer index = mirrors.putIfAbsent(datum, FIRST_QUOTE + quotes.size());
    if (index != null) {
      return index;
    }
    quotes.add(datum);
    return quotes.size();
  }

  int mirrored() {
    return mirrored;
  }

  int siteNumber(@Nullable Site site) {
    Integer known = site == null ? Integer.valueOf(Unit.NO_SITE) : siteNumbers.get(site);
    if (known != null || site == null) {
      return Objects.requireNonNull(known);
    }
    Unit.SiteRow row = new Unit.SiteRow(addQuote(site.form), siteNumber(site.outer));
    int number = Word.fixnum(sites.size());
    sites.add(row);
    siteNumbers.put(site, number);
    return number;
  }

  /** Returns the number of the checkpoint; {@code registers} says where each of those is. */
  int addCheckpoint(
      Instruction capture, FrameLayout frame, Map<Integer, Checkpoint.Source> registers) {
    DeoptCause cause = (DeoptCause) ((Operand.Held) capture.operands().get(0)).object();
    List<Checkpoint.Part> parts = new ArrayList<>();
    for (Step step = (Step) ((Operand.Held) capture.operands().get(1)).object();
        step != null;
        step = step.outer()) {
      List<Checkpoint.Source> sources = new ArrayList<>(step.operands().size());
      for (Operand operand : step.operands()) {
        sources.add(sourceOf(operand, registers));
      }
      Operand.Cell cell = step.cell();
      parts.add(
          new Checkpoint.Part(
              step.kind(), cell == null ? Checkpoint.NO_CELL : frame.cell(cell.depth()), sources));
    }
    checkpoints.add(
        new Checkpoint(
            cause,
            cause == DeoptCause.EVENT ? Unit.NO_SITE : siteNumber(capture.in().site()),
            parts));
    return checkpoints.size() - 1;
  }

  private Checkpoint.Source sourceOf(Operand operand, Map<Integer, Checkpoint.Source> registers) {
    if (operand instanceof Register register) {
      return Objects.requireNonNull(registers.get(register.number()));
    }
    return operand instanceof Operand.Quote quote
        ? Checkpoint.Source.quote(addQuote(quote.datum()))
        : Checkpoint.Source.immediate(((Operand.Immediate) operand).bits());
  }

  /** Completes the quote vector with the objects to be watched, each with its aspects. */
  Unit.Tables tables(Map<Datum, Integer> watched) {
    for (Datum datum : watched.keySet()) {
      addQuote(datum);
    }
    int[] aspects = new int[quotes.size()];
    for (int i = 0; i < aspects.length; i++) {
      aspects[i] = watched.getOrDefault(quotes.get(i), 0);
    }
    return new Unit.Tables(quotes, aspects, sites, checkpoints);
  }

  void loadQuote(MethodVisitor out, Unit unit, Datum datum) {
    int mirror = mirrors.getOrDefault(datum, 0);
    boolean direct = unit.machine.heap().directAccess() != null;
    if (!direct) {
      load(out, unit.machine);
    }
    load(out, unit.mirrorBlock(mirror));
    Bytecode.push(out, mirror % Roots.MAX_BLOCK_WORDS);
    if (direct) {
      out.visitInsn(IALOAD);
    } else {
      Bytecode.callMachine(out, "quote");
    }
  }

  /** Loads the link or the cache of a call site. */
  void loadSite(MethodVisitor out, Unit unit, Operand site) {
    if (site instanceof Operand.LinkTo to) {
      int mirror = mirrors.getOrDefault(to.symbol(), 0);
      load(
          out,
          links.computeIfAbsent(
              List.of(mirror, to.count()), key -> unit.newLink(mirror, to.count())));
    } else {
      load(out, ((Operand.Cache) site).ofMethod() ? unit.newMethodCache() : unit.newCache());
    }
  }

  void load(MethodVisitor out, Object object) {
    Field field = fieldOf.get(object);
    if (field == null) {
      field = new Field("c" + fields.size(), typeOf(object).getDescriptor());
      fieldOf.put(object, field);
      fields.add(object);
    }
    out.visitFieldInsn(GETSTATIC, Bytecode.CLASS_NAME, field.name(), field.descriptor());
  }

  /** A heap's own class is not exported from its module. HotSpot sees a constant's anyway. */
  private static Type typeOf(Object object) {
    return Type.getType(object instanceof Heap ? Heap.class : object.getClass());
  }

  /** Declares the fields, and sets them from the class data; returns that. */
  Object[] writeFields(ClassWriter writer) {
    MethodVisitor out = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
    Type lookup = Type.getType(MethodHandles.Lookup.class);
    out.visitMethodInsn(
        INVOKESTATIC,
        Type.getInternalName(MethodHandles.class),
        "lookup",
        Type.getMethodDescriptor(lookup),
        false);
    out.visitMethodInsn(
        INVOKESTATIC,
        Type.getInternalName(Machine.class),
        "classData",
        Type.getMethodDescriptor(Type.getType(Object[].class), lookup),
        false);
    for (int i = 0; i < fields.size(); i++) {
      Type type = typeOf(fields.get(i));
      writer.visitField(ACC_STATIC | ACC_FINAL, "c" + i, type.getDescriptor(), null, null);
      out.visitInsn(DUP);
      Bytecode.push(out, i);
      out.visitInsn(AALOAD);
      out.visitTypeInsn(CHECKCAST, type.getInternalName());
      out.visitFieldInsn(PUTSTATIC, Bytecode.CLASS_NAME, "c" + i, type.getDescriptor());
    }
    out.visitInsn(RETURN);
    out.visitMaxs(0, 0);
    return fields.toArray();
  }
}
