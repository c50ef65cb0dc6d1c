package utilisp.core.compile.jvm;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RETURN;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import utilisp.core.compile.ir.Datum;
import utilisp.core.compile.ir.Flow;
import utilisp.core.compile.ir.Operand;
import utilisp.core.compile.run.Link;
import utilisp.core.compile.run.Machine;
import utilisp.core.compile.run.Unit;
import utilisp.gc.Roots;

/**
 * What a compiled class holds: the Lisp constants, which go into the quote vector, and Java objects
 * in static final fields, which HotSpot folds into the machine code.
 */
final class Constants {
  /** Mirror 0 is the code piece itself. */
  private static final int FIRST_QUOTE = 1;

  private final List<Datum> quotes = new ArrayList<>();
  private final Map<Datum, Integer> mirrors = new HashMap<>();
  private final List<Object> fields = new ArrayList<>();
  private final IdentityHashMap<Object, Integer> fieldNumbers = new IdentityHashMap<>();

  /** Of a symbol's mirror and an argument count. */
  private final Map<List<Integer>, Link> links = new HashMap<>();

  Constants(Analysis analysis) {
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
  }

  private void addQuote(Datum datum) {
    if (mirrors.putIfAbsent(datum, FIRST_QUOTE + quotes.size()) == null) {
      quotes.add(datum);
    }
  }

  List<Datum> quotes() {
    return quotes;
  }

  void loadQuote(MethodVisitor out, Unit unit, Datum datum) {
    int mirror = mirrors.getOrDefault(datum, 0);
    load(out, unit.machine);
    load(out, unit.mirrorBlock(mirror));
    Bytecode.push(out, mirror % Roots.MAX_BLOCK_WORDS);
    Bytecode.callMachine(out, "quote");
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
      load(out, unit.newCache());
    }
  }

  void load(MethodVisitor out, Object object) {
    if (fieldNumbers.putIfAbsent(object, fields.size()) == null) {
      fields.add(object);
    }
    out.visitFieldInsn(
        GETSTATIC,
        Bytecode.CLASS_NAME,
        "c" + fieldNumbers.get(object),
        Type.getDescriptor(object.getClass()));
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
      Type type = Type.getType(fields.get(i).getClass());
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
