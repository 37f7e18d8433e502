package dev.bitspike.internal.engine.simd;

import dev.bitspike.internal.engine.lanes.DoubleBuilder;
import dev.bitspike.internal.engine.lanes.LaneOp;
import dev.bitspike.internal.engine.lanes.LaneProgram;
import dev.bitspike.internal.support.Names;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes the class of a {@link GeneratedLanes.LaneStep}: one loop, with a local for each instruction. */
final class BytecodeWriter {
    private static final String API = "jdk/incubator/vector/";
    private static final String OPERATORS = API + "VectorOperators";
    private static final String VECTOR = "L" + API + "Vector;";
    private static final String MASK = "L" + API + "VectorMask;";
    private static final String SPECIES = "L" + API + "VectorSpecies;";

    // The parameters of the step, and then its locals.
    private static final int INTEGERS = 1;
    private static final int REALS = 2;
    private static final int MARKS = 3;
    private static final int CONSTANTS = 4;
    private static final int SCRATCH_INTEGERS = 5;
    private static final int SCRATCH_REALS = 6;
    private static final int NEURON = 7;
    private static final int END = 8;
    private static final int WORD = 9;
    private static final int FIRST_VALUE = 10;

    /** The scratch vectors before those that the stages pass on. */
    private static final int SPARE_SLOT = -1;

    private enum LaneType {
        LONG("LongVector", "J"),
        DOUBLE("DoubleVector", "D");

        final String vector;
        final String code;
        final String result;

        LaneType(String name, String code) {
            vector = API + name;
            this.code = code;
            result = ")L" + vector + ";";
        }
    }

    private final List<LaneProgram.LaneInstruction> code;
    private final int bits;
    private final LaneType own;
    private final MethodVisitor method;

    private BytecodeWriter(GeneratedLanes.StageForm form, MethodVisitor method) {
        code = form.code();
        bits = form.bits();
        own = form.values() == LaneProgram.LaneValues.LONGS ? LaneType.LONG : LaneType.DOUBLE;
        this.method = method;
    }

    /** The launcher knows the class by its name, and has it compiled at once. */
    static byte[] write(GeneratedLanes.StageForm form) {
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        type.visit(
                Opcodes.V17,
                Opcodes.ACC_FINAL,
                BytecodeWriter.class.getPackageName().replace('.', '/')
                        + (form.values() == LaneProgram.LaneValues.REALS
                                ? "/GeneratedFloatLoop"
                                : "/GeneratedExactLoop"),
                null,
                "java/lang/Object",
                new String[] {GeneratedLanes.LaneStep.class.getName().replace('.', '/')});
        MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        new BytecodeWriter(form, type.visitMethod(Opcodes.ACC_PUBLIC, "run", "([[J[[D[[J[J[J[DIII)V", null, null))
                .loop();
        return type.toByteArray();
    }

    private void loop() {
        for (int place = 0; place < code.size(); place++) {
            prepare(code.get(place), place);
        }
        Label top = new Label();
        method.visitLabel(top);
        for (int place = 0; place < code.size(); place++) {
            execute(code.get(place), place);
        }
        method.visitIincInsn(NEURON, bits / Long.SIZE);
        method.visitVarInsn(Opcodes.ILOAD, NEURON);
        method.visitVarInsn(Opcodes.ILOAD, END);
        method.visitJumpInsn(Opcodes.IF_ICMPLT, top);
        for (int place = 0; place < code.size(); place++) {
            if (code.get(place).op() == LaneOp.MARK) {
                writeMark(code.get(place).index(), place);
            }
        }
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(0, 0);
    }

    /** Each instruction has this second local, for its array or for the vector that it carries round the loop. */
    private int keptBy(int place) {
        return FIRST_VALUE + code.size() + place;
    }

    private void prepare(LaneProgram.LaneInstruction instruction, int place) {
        switch (instruction.op()) {
            case CONSTANT -> {
                species(own);
                method.visitVarInsn(Opcodes.ALOAD, CONSTANTS);
                method.visitLdcInsn(instruction.index());
                method.visitInsn(Opcodes.LALOAD);
                if (own == LaneType.DOUBLE) {
                    method.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Double", "longBitsToDouble", "(J)D", false);
                }
                create(own, "broadcast", own.code);
                method.visitVarInsn(Opcodes.ASTORE, FIRST_VALUE + place);
                return;
            }
            case LOAD, STORE -> element(own == LaneType.LONG ? INTEGERS : REALS, instruction.index());
            case LOAD_WHOLE -> element(REALS, instruction.index());
            case BIT -> broadcast(1);
            // A double's sum then has the word in its low bits.
            case MARK -> broadcast(own == LaneType.LONG ? 0 : 1L << 52);
            default -> {
                return;
            }
        }
        method.visitVarInsn(Opcodes.ASTORE, keptBy(place));
    }

    private void execute(LaneProgram.LaneInstruction instruction, int place) {
        LaneOp op = instruction.op();
        List<Integer> operands = instruction.operands();
        boolean asLongs = own == LaneType.DOUBLE && op.actsOnBits();
        for (int k = 0; k < operands.size(); k++) {
            if (k == 1 && operands.size() == 2) {
                operator(op == LaneOp.CAP ? LaneOp.MIN : op);
            }
            method.visitVarInsn(Opcodes.ALOAD, FIRST_VALUE + operands.get(k));
            if (asLongs) {
                reinterpret(LaneType.LONG);
            }
        }
        switch (op) {
            case CONSTANT -> {
                return;
            }
            case LOAD -> load(own, place);
            case LOAD_WHOLE -> {
                load(LaneType.DOUBLE, place);
                method.visitLdcInsn(DoubleBuilder.ROUNDER);
                call(LaneType.DOUBLE, "add", "(D" + LaneType.DOUBLE.result);
                reinterpret(LaneType.LONG);
                method.visitLdcInsn(Double.doubleToRawLongBits(DoubleBuilder.ROUNDER));
                call(LaneType.LONG, "sub", "(J" + LaneType.LONG.result);
            }
            case BIT -> {
                carried(place);
                method.visitInsn(Opcodes.DUP);
                method.visitInsn(Opcodes.DUP);
                addToCarried(place);
            }
            case RECEIVE -> receive(instruction.index());
            case ABS, NEG -> call(own, Names.key(op), "(" + own.result);
            case TO_EXPONENT -> withConstant(LaneOp.LSHL, 52);
            case KEEP_HIGH -> withConstant(LaneOp.AND, -1L << (Long.SIZE - instruction.index()));
            case FMA -> call(own, "fma", "(" + VECTOR + VECTOR + own.result);
            case POWER_OF_TWO -> {
                scratch(SPARE_SLOT);
                call(own, "intoArray", "([DI)V");
                scratch(SPARE_SLOT);
                method.visitLdcInsn(bits / Long.SIZE);
                method.visitMethodInsn(
                        Opcodes.INVOKESTATIC,
                        GeneratedLanes.class.getName().replace('.', '/'),
                        "powersOfTwo",
                        "([DII)V",
                        false);
                receive(SPARE_SLOT);
            }

            case LT, LE, EQ, NE -> call(own, "compare", "(L" + OPERATORS + "$Comparison;" + VECTOR + ")" + MASK);
            case BLEND -> call(own, "blend", "(" + VECTOR + MASK + own.result);
            case STORE, SEND -> {
                if (op == LaneOp.SEND) {
                    scratch(instruction.index());
                } else {
                    method.visitVarInsn(Opcodes.ALOAD, keptBy(place));
                    method.visitVarInsn(Opcodes.ILOAD, NEURON);
                }
                call(own, "intoArray", "([" + own.code + "I)V");
                return;
            }
            case MARK -> {
                carried(place);
                addToCarried(place);
                return;
            }
            default -> {
                if (operands.size() == 1) {
                    withConstant(op, instruction.index());
                } else {
                    binary(asLongs ? LaneType.LONG : own);
                }
            }
        }
        if (asLongs) {
            reinterpret(LaneType.DOUBLE);
        }
        method.visitVarInsn(Opcodes.ASTORE, FIRST_VALUE + place);
    }

    private void binary(LaneType type) {
        call(type, "lanewise", "(L" + OPERATORS + "$Binary;" + VECTOR + type.result);
    }

    private void receive(int slot) {
        species(own);
        scratch(slot);
        create(own, "fromArray", "[" + own.code + "I");
    }

    private void writeMark(int mask, int place) {
        carried(place);
        if (own == LaneType.DOUBLE) {
            reinterpret(LaneType.LONG);
        }
        element(MARKS, mask);
        method.visitVarInsn(Opcodes.ILOAD, WORD);
        call(LaneType.LONG, "intoArray", "([JI)V");
    }

    private void carried(int place) {
        method.visitVarInsn(Opcodes.ALOAD, keptBy(place));
        castToExactClass(own);
    }

    private void addToCarried(int place) {
        call(own, "add", "(" + VECTOR + own.result);
        method.visitVarInsn(Opcodes.ASTORE, keptBy(place));
    }

    private void withConstant(LaneOp op, long operand) {
        operator(op);
        method.visitLdcInsn(operand);
        call(LaneType.LONG, "lanewise", "(L" + OPERATORS + "$Binary;J" + LaneType.LONG.result);
    }

    private void reinterpret(LaneType to) {
        call(
                to == LaneType.LONG ? LaneType.DOUBLE : LaneType.LONG,
                to == LaneType.LONG ? "reinterpretAsLongs" : "reinterpretAsDoubles",
                "(" + to.result);
        castToExactClass(to);
    }

    private void broadcast(long value) {
        species(own);
        method.visitLdcInsn(value);
        if (own == LaneType.DOUBLE) {
            method.visitInsn(Opcodes.L2D);
        }
        create(own, "broadcast", own.code);
    }

    private void load(LaneType type, int place) {
        species(type);
        method.visitVarInsn(Opcodes.ALOAD, keptBy(place));
        method.visitVarInsn(Opcodes.ILOAD, NEURON);
        create(type, "fromArray", "[" + type.code + "I");
    }

    /** Each value has a vector for each bit of a mask's word. */
    private void scratch(int slot) {
        int group = Integer.SIZE * bits / Long.SIZE;
        method.visitVarInsn(Opcodes.ALOAD, own == LaneType.LONG ? SCRATCH_INTEGERS : SCRATCH_REALS);
        method.visitVarInsn(Opcodes.ILOAD, NEURON);
        method.visitLdcInsn(group - 1);
        method.visitInsn(Opcodes.IAND);
        method.visitLdcInsn((slot - SPARE_SLOT) * group);
        method.visitInsn(Opcodes.IADD);
    }

    private void element(int array, int index) {
        method.visitVarInsn(Opcodes.ALOAD, array);
        method.visitLdcInsn(index);
        method.visitInsn(Opcodes.AALOAD);
    }

    private void species(LaneType type) {
        method.visitFieldInsn(Opcodes.GETSTATIC, type.vector, "SPECIES_" + bits, SPECIES);
    }

    /** The API has a field of the operation's name. */
    private void operator(LaneOp op) {
        String kind = switch (op) {
            case LT, LE, EQ, NE -> "Comparison";
            case SUB, DIV, LSHL, ASHR, LSHR -> "Binary";
            default -> "Associative";
        };
        method.visitFieldInsn(Opcodes.GETSTATIC, OPERATORS, op.name(), "L" + OPERATORS + "$" + kind + ";");
    }

    /** Calls a factory whose first argument is the species. */
    private void create(LaneType type, String factory, String arguments) {
        method.visitMethodInsn(
                Opcodes.INVOKESTATIC, type.vector, factory, "(" + SPECIES + arguments + type.result, false);
        castToExactClass(type);
    }

    /** The compiler would otherwise guess the class from profiles that all kernels share, and box the vector if it cannot. */
    private void castToExactClass(LaneType type) {
        species(type);
        method.visitMethodInsn(
                Opcodes.INVOKEINTERFACE, API + "VectorSpecies", "vectorType", "()Ljava/lang/Class;", true);
        method.visitInsn(Opcodes.SWAP);
        method.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL, "java/lang/Class", "cast", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
        method.visitTypeInsn(Opcodes.CHECKCAST, type.vector);
    }

    private void call(LaneType receiver, String name, String descriptor) {
        method.visitMethodInsn(Opcodes.INVOKEVIRTUAL, receiver.vector, name, descriptor, false);
        if (descriptor.endsWith(receiver.result)) {
            castToExactClass(receiver);
        }
    }
}
