package utilisp.repl.record;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import utilisp.gc.Word;

/**
 * Turns a class's accesses to {@code int[]} into calls of {@link Probes}. It adds no branch and no
 * variable, so the class's stack map frames stay true.
 */
final class Rewriter {
  private static final String PROBES = Type.getInternalName(Probes.class);
  private static final String WORD = Type.getInternalName(Word.class);

  /** The JDK's block operations. {@link Probes} has a method of each name and type. */
  private static final Set<String> BLOCK_OPERATIONS =
      Set.of(
          "java/lang/System.arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V",
          "java/util/Arrays.copyOf([II)[I",
          "java/util/Arrays.fill([II)V",
          "java/util/Arrays.fill([IIII)V");

  private final boolean reportsSites;
  private final List<RewrittenSite> sites = new ArrayList<>();

  Rewriter(boolean reportsSites) {
    this.reportsSites = reportsSites;
  }

  RewrittenSite site(int number) {
    return sites.get(number);
  }

  byte[] rewrite(byte[] classFile) {
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, 0);
    for (MethodNode method : type.methods) {
      AbstractInsnNode[] original = method.instructions.toArray();
      if (reportsSites) {
        reportSites(type.name.replace('/', '.'), method, original);
      }
      for (AbstractInsnNode instruction : original) {
        redirect(method.instructions, instruction);
      }
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return writer.toByteArray();
  }

  private static void redirect(InsnList code, AbstractInsnNode instruction) {
    if (instruction.getOpcode() == Opcodes.IALOAD) {
      code.set(instruction, probe("load", "([II)I"));
    } else if (instruction.getOpcode() == Opcodes.IASTORE) {
      code.set(instruction, probe("store", "([III)V"));
    } else if (instruction instanceof MethodInsnNode call
        && BLOCK_OPERATIONS.contains(call.owner + "." + call.name + call.desc)) {
      call.owner = PROBES;
    }
  }

  private void reportSites(String className, MethodNode method, AbstractInsnNode[] original) {
    Map<AbstractInsnNode, InsnList> reports = new HashMap<>();
    int line = 0;
    for (int index = 0; index < original.length; index++) {
      AbstractInsnNode instruction = original[index];
      if (instruction instanceof LineNumberNode number) {
        line = number.line;
      } else if (isSite(instruction)) {
        reports.put(instruction, report(className, method, line, localsAt(method, index)));
      }
    }
    // Inserting earlier would shift the indices by which the scopes of variables are found.
    for (Map.Entry<AbstractInsnNode, InsnList> report : reports.entrySet()) {
      method.instructions.insertBefore(report.getKey(), report.getValue());
    }
  }

  private static boolean isSite(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return !call.owner.equals(WORD) && !call.owner.startsWith("java/lang/Math");
    }
    return instruction.getOpcode() >= Opcodes.IASTORE && instruction.getOpcode() <= Opcodes.SASTORE;
  }

  private static List<LocalVariableNode> localsAt(MethodNode method, int index) {
    List<LocalVariableNode> inScope = new ArrayList<>();
    if (method.localVariables != null) {
      for (LocalVariableNode local : method.localVariables) {
        if (local.desc.equals(Type.INT_TYPE.getDescriptor())
            && method.instructions.indexOf(local.start) <= index
            && index < method.instructions.indexOf(local.end)) {
          inScope.add(local);
        }
      }
    }
    return inScope;
  }

  private InsnList report(
      String className, MethodNode method, int line, List<LocalVariableNode> locals) {
    List<String> names = new ArrayList<>();
    boolean hasSelf = (method.access & Opcodes.ACC_STATIC) == 0 && !method.name.equals("<init>");
    InsnList code = new InsnList();
    code.add(new LdcInsnNode(sites.size()));
    code.add(hasSelf ? new VarInsnNode(Opcodes.ALOAD, 0) : new InsnNode(Opcodes.ACONST_NULL));
    code.add(new IntInsnNode(Opcodes.SIPUSH, locals.size()));
    code.add(new IntInsnNode(Opcodes.NEWARRAY, Opcodes.T_INT));
    for (LocalVariableNode local : locals) {
      code.add(new InsnNode(Opcodes.DUP));
      code.add(new IntInsnNode(Opcodes.SIPUSH, names.size()));
      code.add(new VarInsnNode(Opcodes.ILOAD, local.index));
      code.add(new InsnNode(Opcodes.IASTORE));
      names.add(local.name);
    }
    code.add(probe("reach", "(ILjava/lang/Object;[I)V"));
    sites.add(new RewrittenSite(className, method.name, line, List.copyOf(names)));
    return code;
  }

  private static MethodInsnNode probe(String name, String descriptor) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, PROBES, name, descriptor, false);
  }
}
