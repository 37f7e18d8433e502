package dev.bitspike.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.Scratch;
import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.array.MatrixCsv;
import dev.bitspike.internal.io.events.ColumnOrder;
import dev.bitspike.internal.io.events.EventTiming;
import dev.bitspike.internal.io.events.StimulusFiles;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.io.rulefile.RuleWriter;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.network.Connection;
import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.stimulus.Events;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.WorkedStep;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.verify.check.DeviceFile;
import dev.bitspike.internal.verify.coverage.CoverPlan;
import dev.bitspike.internal.verify.coverage.Observability;
import dev.bitspike.internal.verify.design.PortChoices;
import dev.bitspike.internal.verify.mutation.FaultList;
import dev.bitspike.internal.verify.settings.RunCheck;
import dev.bitspike.internal.verify.settings.VectorSearch;
import dev.bitspike.internal.verify.trace.RuleCheck;
import dev.bitspike.internal.verify.trace.VcdTrace;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Jazzer's target. An input's first letter picks the reader; any outcome but a result or a refusal is a finding. */
public final class ParserFuzzer {
    private static final int SMALL = 5_000;
    private static final Pattern LARGE = Pattern.compile("\\d{4}|\\d[eE]\\+?\\d|0[xX]|\\d\\.\\d*[eE]\\+?\\d");
    private static final Input LINES = new Input("in", Shape.flat(3), null);
    private static final Path FOLDER = folder();

    private ParserFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            if (input.length > 0) {
                read((char) input[0], Arrays.copyOfRange(input, 1, input.length));
            }
        } catch (BadInput refused) {
            if (refused.getMessage().isBlank()) {
                throw new AssertionError("a refusal with no message", refused);
            }
        }
    }

    static void read(char reader, byte[] bytes) {
        String text = new String(bytes, UTF_8);
        Function<String, Path> saved = name -> new Scratch(FOLDER).write(name, bytes);
        Execution scalar = new Execution(Kernel.scalar("fuzzing"), 1);
        switch (reader) {
            case 's' -> StimulusFiles.read(saved.apply("in.csv"), LINES).open(0).read(0, new Events());
            case 'n' -> StimulusFiles.read(saved.apply("in.npy"), LINES).open(0).read(0, new Events());
            case 'b' -> recording(saved.apply("in.bin"), Optional.empty());
            case 'e' -> recording(saved.apply("in.aedat"), Optional.empty());
            case 'p' -> recording(saved.apply("in.dat"), Optional.empty());
            case 'x' -> recording(saved.apply("in.csv"), Optional.of(ColumnOrder.parse("x,y,p,t")));
            case 'y' -> recording(saved.apply("in.npy"), Optional.of(ColumnOrder.parse("x,y,p,t")));
            case 'w' -> MatrixCsv.read(saved.apply("w.csv"), null, shape -> Arrays.equals(shape, new int[] {2, 3}));
            case 'v' ->
                new VectorSearch(new DeviceFile(saved.apply("v.csv"), List.of(), List.of()), Arithmetic.LOIHI)
                        .patterns();
            case 't' ->
                new RunCheck(
                                Run.of(
                                                ModelSource.ofText(
                                                                "m",
                                                                "populations: {a: {size: 2, registers: {vth_mant: 1, bias_mant: 40}}}")
                                                        .network(),
                                                3)
                                        .with(scalar),
                                new DeviceFile(saved.apply("t.csv"), List.of(), List.of()),
                                new RunCheck.Demand(new int[0], false, true),
                                simulation -> {})
                        .patterns();
            case 'r' -> {
                Netlist rule = RuleReader.parse("rule.yaml", text);
                String written = RuleWriter.text(rule.rule());
                if (!RuleWriter.text(RuleReader.parse("again.yaml", written).rule())
                        .equals(written)) {
                    throw new AssertionError("the rule does not read back: " + written);
                }
                WorkedStep.lines(rule, rule.evaluate(rule.start()));
                UnitUnderTest unit = UnitUnderTest.of(rule);
                new FaultList(new Observability(unit.domain()));
                CoverPlan.of(new Observability(unit.domain()));
            }
            case 'd' -> {
                Netlist rule = BuiltInRules.open("rule:lif", Path::of);
                new RuleCheck(
                        rule,
                        new VcdTrace(
                                saved.apply("d.vcd"),
                                rule,
                                new PortChoices("", "", List.of(), List.of(), List.of(), List.of()),
                                "",
                                ""));
            }
            case 'a' ->
                ModelSource.open("example:shunting")
                        .network(List.of(Assignment.parse(LARGE.matcher(text).find() ? "steps=1" : text)), note -> {});
            case 'c' -> Targets.load(saved.apply("target.yaml").toString(), List.of());
            case 'm' -> {
                // A valid model may be huge, and building one says nothing about the parser.
                ModelSource source = ModelSource.ofText("m.yaml", text);
                boolean large =
                        LARGE.matcher(text).find() || (text.contains("shape") && text.matches("(?s).*\\d{3}.*"));
                Network network = large ? null : source.network();
                if (network != null
                        && network.neurons()
                                        + network.connections().stream()
                                                .mapToLong(Connection::storedWeights)
                                                .sum()
                                < SMALL
                        && network.settings().dt().orElse(1) > 5e-5) {
                    Runner.run(
                            Quantizer.quantize(Run.of(
                                                    network.with(
                                                            network.settings().withSteps(3)),
                                                    3)
                                            .with(scalar))
                                    .integer(),
                            Engine.FIXED,
                            List.of());
                }
            }
            default -> {}
        }
    }

    private static void recording(Path file, Optional<ColumnOrder> columns) {
        EventTiming timing =
                new EventTiming(OptionalDouble.of(1e-3), OptionalDouble.empty(), columns, 1, note -> {}, share -> {});
        StimulusFiles.read(file, new Input("in", new Shape(2, 8, 8), null), timing)
                .open(0)
                .read(0, new Events());
    }

    private static Path folder() {
        try {
            Path folder = Files.createTempDirectory("bitspike-fuzz");
            folder.toFile().deleteOnExit();
            List.of(
                            "in.csv",
                            "in.npy",
                            "in.bin",
                            "in.aedat",
                            "in.dat",
                            "w.csv",
                            "v.csv",
                            "t.csv",
                            "d.vcd",
                            "target.yaml")
                    .forEach(name -> folder.resolve(name).toFile().deleteOnExit());
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
