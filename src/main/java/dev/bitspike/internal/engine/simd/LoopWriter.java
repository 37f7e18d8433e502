package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.engine.lanes.LaneOp;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.support.Names;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes the class of a {@link GeneratedLanes.LaneStep}: one loop, with a local for each instruction and no vector carried round it. */
final class LoopWriter {
    private static final String API = "jdk/incubator/vector/";
    private static final String DOUBLES = API + "DoubleVector";

    private static final String OPERATORS = API + "VectorOperators";
    private static final String VECTOR = "L" + API + "Vector;";
    private static final String MASK = "L" + API + "VectorMask;";
    private static final String SPECIES = "L" + API + "VectorSpecies;";
    private static final String RESULT = ")L" + DOUBLES + ";";

    // The parameters of the step, and then its locals.
    private static final int ARRAYS = 1;
    private static final int CONSTANTS = 2;
    private static final int BITS = 3;
    private static final int SCRATCH = 4;
    private static final int NEURON = 5;
    private static final int END = 6;
    private static final int WORD = 7;
    private static final int FIRST_VALUE = 8;

    private final List<LaneProgram.LaneInstruction> code;
    private final int bits;
    private final MethodVisitor method;

    private LoopWriter(List<LaneProgram.LaneInstruction> code, int bits, MethodVisitor method) {
        this.code = code;
        this.bits = bits;
        this.method = method;
    }

    /** The name ends in Loop, which the launcher has compiled early. */
    static byte[] write(List<LaneProgram.LaneInstruction> code, int bits) {
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        type.visit(
                Opcodes.V17,
                Opcodes.ACC_FINAL,
                LoopWriter.class.getPackageName().replace('.', '/') + "/GeneratedLoop",
                null,
                "java/lang/Object",
                new String[] {GeneratedLanes.LaneStep.class.getName().replace('.', '/')});
        MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        new LoopWriter(code, bits, type.visitMethod(Opcodes.ACC_PUBLIC, "run", "([[D[D[D[DIII)V", null, null)).loop();
        return type.toByteArray();
    }

    private void loop() {
        for (int place = 0; place < code.size(); place++) {
            prepare(place);
        }
        Label top = new Label();
        method.visitLabel(top);
        for (int place = 0; place < code.size(); place++) {
            if (code.get(place).op() != LaneOp.CONSTANT) {
                execute(code.get(place), place);
            }
        }
        method.visitIincInsn(NEURON, bits / Double.SIZE);
        method.visitVarInsn(Opcodes.ILOAD, NEURON);
        method.visitVarInsn(Opcodes.ILOAD, END);
        method.visitJumpInsn(Opcodes.IF_ICMPLT, top);
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(0, 0);
    }

    /** Constants and arrays are fetched before the loop. */
    private void prepare(int place) {
        LaneProgram.LaneInstruction instruction = code.get(place);
        if (instruction.op() == LaneOp.CONSTANT) {
            species();
            method.visitVarInsn(Opcodes.ALOAD, CONSTANTS);
            method.visitLdcInsn(instruction.index());
            broadcastElement();
            method.visitVarInsn(Opcodes.ASTORE, FIRST_VALUE + place);
        } else if (List.of(LaneOp.LOAD, LaneOp.STORE, LaneOp.MARK).contains(instruction.op())) {
            method.visitVarInsn(Opcodes.ALOAD, ARRAYS);
            method.visitLdcInsn(instruction.index());
            method.visitInsn(Opcodes.AALOAD);
            method.visitVarInsn(Opcodes.ASTORE, arrayOf(place));
        }
    }

    private int arrayOf(int place) {
        return FIRST_VALUE + code.size() + place;
    }

    private void execute(LaneProgram.LaneInstruction instruction, int place) {
        LaneOp op = instruction.op();
        for (int k = 0; k < op.arity(); k++) {
            if (k == 1 && op.isComparison()) {
                operator(op.name(), "Comparison");
            }
            method.visitVarInsn(
                    Opcodes.ALOAD, FIRST_VALUE + instruction.operands().get(k));
        }
        switch (op) {
            case CONSTANT, TO_EXPONENT -> throw new IllegalArgumentException(op + " has no place in a vector loop");
            case LOAD -> load(place, NEURON);
            case BIT -> {
                species();
                method.visitVarInsn(Opcodes.ALOAD, BITS);
                method.visitVarInsn(Opcodes.ILOAD, NEURON);
                method.visitLdcInsn(Integer.numberOfTrailingZeros(bits / Double.SIZE));
                method.visitInsn(Opcodes.ISHR);
                method.visitLdcInsn(Integer.SIZE - 1);
                method.visitInsn(Opcodes.IAND);
                broadcastElement();
            }
            case ABS -> call("abs", "(" + RESULT);
            case NEGATE -> call("neg", "(" + RESULT);

            // The API names these by their first three letters.
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, MIN, MAX ->
                call(Names.key(op).substring(0, 3), "(" + VECTOR + RESULT);
            case LT, LE, EQ, NE -> call("compare", "(L" + OPERATORS + "$Comparison;" + VECTOR + ")" + MASK);
            case FMA -> call("fma", "(" + VECTOR + VECTOR + RESULT);
            case BLEND -> call("blend", "(" + VECTOR + MASK + RESULT);
            case STORE -> store(place, NEURON);
            case RECEIVE -> {
                species();
                scratch(instruction.index());
                fromArray();
            }
            case SEND -> {
                scratch(instruction.index());
                call("intoArray", "([DI)V");
            }
            case MARK -> {
                load(place, WORD);
                call("add", "(" + VECTOR + RESULT);
                store(place, WORD);
            }
        }
        if (op != LaneOp.STORE && op != LaneOp.MARK && op != LaneOp.SEND) {
            method.visitVarInsn(Opcodes.ASTORE, FIRST_VALUE + place);
        }
    }

    private void species() {
        method.visitFieldInsn(Opcodes.GETSTATIC, DOUBLES, "SPECIES_" + bits, SPECIES);
    }

    /** The compiler would otherwise guess the class from profiles that all kernels share, and box the vector if it cannot. */
    private void castToExactClass() {
        species();
        method.visitMethodInsn(
                Opcodes.INVOKEINTERFACE, API + "VectorSpecies", "vectorType", "()Ljava/lang/Class;", true);
        method.visitInsn(Opcodes.SWAP);
        method.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL, "java/lang/Class", "cast", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
        method.visitTypeInsn(Opcodes.CHECKCAST, DOUBLES);
    }

    private void operator(String name, String kind) {
        method.visitFieldInsn(Opcodes.GETSTATIC, OPERATORS, name, "L" + OPERATORS + "$" + kind + ";");
    }

    private void broadcastElement() {
        method.visitInsn(Opcodes.DALOAD);
        method.visitMethodInsn(Opcodes.INVOKESTATIC, DOUBLES, "broadcast", "(" + SPECIES + "D" + RESULT, false);
        castToExactClass();
    }

    private void load(int place, int index) {
        species();
        method.visitVarInsn(Opcodes.ALOAD, arrayOf(place));
        method.visitVarInsn(Opcodes.ILOAD, index);
        fromArray();
    }

    /** Each value has a vector for each bit of a mask's word. */
    private void scratch(int slot) {
        int group = Integer.SIZE * bits / Double.SIZE;
        method.visitVarInsn(Opcodes.ALOAD, SCRATCH);
        method.visitVarInsn(Opcodes.ILOAD, NEURON);
        method.visitLdcInsn(group - 1);
        method.visitInsn(Opcodes.IAND);
        method.visitLdcInsn(slot * group);
        method.visitInsn(Opcodes.IADD);
    }

    private void fromArray() {
        method.visitMethodInsn(Opcodes.INVOKESTATIC, DOUBLES, "fromArray", "(" + SPECIES + "[DI" + RESULT, false);
        castToExactClass();
    }

    private void store(int place, int index) {
        method.visitVarInsn(Opcodes.ALOAD, arrayOf(place));
        method.visitVarInsn(Opcodes.ILOAD, index);
        call("intoArray", "([DI)V");
    }

    private void call(String name, String descriptor) {
        method.visitMethodInsn(Opcodes.INVOKEVIRTUAL, DOUBLES, name, descriptor, false);
    }
}
