package dev.bitspike.internal.explore;

import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.Profiler;
import dev.bitspike.internal.cost.target.Target;
import dev.bitspike.internal.cost.target.Targets;
import dev.bitspike.internal.engine.simd.Kernel;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.modelfile.ModelWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.Quantizer;
import dev.bitspike.internal.report.quantize.QuantizeReport;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.sim.Engine;
import dev.bitspike.internal.sim.Execution;
import dev.bitspike.internal.sim.Observer;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Runner;
import dev.bitspike.internal.sim.Simulation;
import dev.bitspike.internal.sim.SpikeStatistics;
import dev.bitspike.internal.sim.Totals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.verify.export.RunExport;
import dev.bitspike.internal.verify.export.Selection;
import dev.bitspike.internal.verify.settings.RunWorking;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** What the page shows of a setup. Each view runs the very file that the page offers for download. */
final class Views {
    private static final int CURVE_POINTS = 25;
    private static final int CURVE_STEPS = 4_000;
    private static final Target TARGET = Targets.load(Targets.DEFAULT, List.of());

    private Views() {}

    private static Quantized quantize(String yaml) {
        Network network = ModelSource.ofText("model.yaml", yaml).network();
        // One neuron fills no vector, and a drag must never wait for a kernel to compile.
        return Quantizer.quantize(Run.of(network, network.settings().steps().orElseThrow())
                .with(new Execution(Kernel.scalar("one neuron"), 1)));
    }

    /** Both engines' traces, with voltages in whole microvolts and their difference in nanovolts. */
    static String trace(ControlState setup) {
        Quantized model = quantize(setup.yaml());
        Voltages fixed = new Voltages(model.toReference().get(0));
        Voltages real = new Voltages(Scale.COUNTS);
        Profiler profiler = new Profiler(model.integer(), TARGET);
        Totals totals = Runner.run(model.integer(), Engine.FIXED, List.of(fixed, profiler));
        Runner.run(model.reference(), Engine.FLOAT, List.of(real));
        Profile profile = profiler.result();
        double[] errors = IntStream.range(0, ControlState.STEPS)
                .mapToDouble(step -> fixed.volts[step] - real.volts[step])
                .toArray();
        return Json.compact(json -> {
            json.object(
                            "values",
                            values -> setup.values()
                                    .forEach((knob, value) -> values.put(knob.key(), value.doubleValue())))
                    .put("dt", setup.preset().dt() * 1e3)
                    .put("command", setup.command());
            json.object("fixed", fixed::json)
                    .object("float", real::json)
                    .numbers(
                            "error",
                            Arrays.stream(errors)
                                    .map(error -> Math.rint(error * 1e9))
                                    .toArray());
            json.put(
                            "rms",
                            1e3
                                    * Math.sqrt(Arrays.stream(errors)
                                            .map(error -> error * error)
                                            .average()
                                            .orElseThrow()))
                    .put("overflows", totals.overflows());
            json.put("tau", Dimension.TIME.show(setup.theory().tau()))
                    .put("rheobase", Dimension.CURRENT.show(setup.theory().rheobase()))
                    .put("plain", setup.isPlain());
            json.put("cycles", profile.cycles().mean())
                    .put("exact_cycles", profile.exact())
                    .put(
                            "count",
                            Dimension.VOLTAGE.show(
                                    1 / model.toReference().get(0).vCounts().get(0)));
            json.objects(
                    "registers",
                    model.decisions(),
                    (row, decision) -> row.strings("cells", QuantizeReport.cells(decision, 0)));
            json.strings(
                    "warnings",
                    Stream.concat(
                                    model.warnings().stream(),
                                    RunReport.chipGaps(model.integer().network()).stream())
                            .toList());
        });
    }

    /** Rates in hertz against constant currents in picoamperes. */
    static String curve(ControlState setup) {
        double rheobase = Knob.CURRENT.fromSi(Math.abs(setup.theory().rheobase()));
        double top = Math.max(100, Math.max(5 * rheobase, 1.1 * setup.value(Knob.CURRENT)));
        double[] currents = DoubleStream.concat(
                        IntStream.range(0, CURVE_POINTS).mapToDouble(k -> Math.rint(top * k / (CURVE_POINTS - 1))),
                        DoubleStream.of(
                                setup.value(Knob.CURRENT), Math.rint(rheobase * 0.99), Math.rint(rheobase * 1.04)))
                .sorted()
                .distinct()
                .toArray();
        Quantized model = quantize(setup.yaml(currents, CURVE_STEPS));
        return Json.compact(json -> json.numbers("current", currents)
                .put("at", setup.value(Knob.CURRENT))
                .numbers("fixed", rates(model.integer(), Engine.FIXED))
                .numbers("float", rates(model.reference(), Engine.FLOAT))
                .numbers(
                        "theory",
                        Arrays.stream(currents)
                                .map(current ->
                                        setup.isPlain() ? setup.theory().rate(Knob.CURRENT.toSi(current)) : Double.NaN)
                                .toArray()));
    }

    private static double[] rates(Run run, Engine engine) {
        SpikeStatistics statistics = new SpikeStatistics(run.network());
        Runner.run(run, engine, List.of(statistics));
        return IntStream.range(0, (int) run.network().neurons())
                .mapToObj(i -> statistics.neuron(0, i))
                .mapToDouble(neuron -> (neuron.spikes() > 2 ? 1 / neuron.meanInterval() : neuron.rate())
                        / run.network().settings().dt().orElseThrow())
                .toArray();
    }

    static String step(ControlState setup, int step) {
        return Json.compact(json -> json.put("step", step)
                .strings("lines", RunWorking.of(quantize(setup.yaml()).integer(), 0, step, 0, 0)));
    }

    static byte[] vectors(ControlState setup) {
        Map<String, ByteArrayOutputStream> files = new TreeMap<>();
        Folder folder = name -> files.computeIfAbsent(name, key -> new ByteArrayOutputStream());
        Run run = quantize(setup.yaml()).integer();
        folder.write(ModelWriter.FILE, setup.yaml());
        RunExport.write(run, Selection.of(run), folder);
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(archive)) {
            for (Map.Entry<String, ByteArrayOutputStream> file : files.entrySet()) {
                ZipEntry entry = new ZipEntry("vectors/" + file.getKey());
                // A fixed date, so that the same view gives the same bytes.
                entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                zip.putNextEntry(entry);
                file.getValue().writeTo(zip);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return archive.toByteArray();
    }

    private static final class Voltages implements Observer {
        private final Scale scale;
        private final double[] volts = new double[ControlState.STEPS];
        private final BitSet spikes = new BitSet();

        Voltages(Scale scale) {
            this.scale = scale;
        }

        @Override
        public void step(Simulation simulation) {
            volts[simulation.step()] = scale.v(0, simulation.voltage(0, 0));
            spikes.set(simulation.step(), simulation.spikeCount(0) > 0);
        }

        void json(Json json) {
            json.numbers("v", Arrays.stream(volts).map(v -> Math.rint(v * 1e6)).toArray())
                    .numbers("spikes", spikes.stream().asDoubleStream().toArray());
        }
    }
}
