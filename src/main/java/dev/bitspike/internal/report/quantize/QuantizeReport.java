package dev.bitspike.internal.report.quantize;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.model.network.LoihiLimits;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.quantize.GroupingChoice;
import dev.bitspike.internal.quantize.Quantized;
import dev.bitspike.internal.quantize.RoundedParameter;
import dev.bitspike.internal.report.TextTable;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Dimension;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Percent;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;

/** The quantizer's decisions as text, JSON and CSV. */
public final class QuantizeReport {
    private QuantizeReport() {}

    public static String text(Quantized quantized, List<GroupingChoice> alternatives) {
        Network network = quantized.integer().network();
        StringBuilder text = new StringBuilder(Names.printable(network.name())
                + (quantized.isAsGiven()
                        ? " is register-level already, and is written as it is."
                        : " in " + network.arithmetic().describe() + " registers, calibrated on "
                                + quantized.calibration() + ".")
                + "\n");
        for (Population population : network.populations()) {
            TextTable table = new TextTable(population.name(), "asked", "code", "obtained", "error", "worst neuron");
            quantized.decisions().stream()
                    .filter(decision -> decision.population().equals(population.name()))
                    .forEach(decision -> {
                        int i = decision.worstNeuron();
                        table.row(Stream.concat(cells(decision, i).stream(), Stream.of(Integer.toString(i)))
                                .toArray(String[]::new));
                    });
            text.append(quantized.isAsGiven() || population.scale().isCounts() ? "" : "\n" + table);
        }
        TextTable weights = new TextTable("connection", "weights", "became zero", "groups", "RMS error", "memory");
        quantized
                .weights()
                .forEach(coding -> weights.row(
                        coding.label(),
                        Decimals.grouped(coding.weights()),
                        Decimals.grouped(coding.lost()),
                        Integer.toString(coding.groups().size()),
                        percent(coding.relativeError()),
                        Decimals.counted(coding.memoryBits(), "bit")));
        TextTable choices = new TextTable("choice (--set quantize.KEY=VALUE)", "worst RMS error", "synapse memory", "");
        alternatives.forEach(each -> choices.row(
                "scale=" + Names.key(each.options().scale()) + " groups="
                        + each.options().groups(),
                percent(each.worstRelativeError()),
                Decimals.counted(each.synapseBits(), "bit"),
                each.chosen() ? "chosen" : ""));
        text.append(quantized.weights().isEmpty() ? "" : "\n" + weights + "\n" + choices)
                .append('\n');
        quantized
                .warnings()
                .forEach(warning -> text.append("Warning: ")
                        .append(Names.printable(warning))
                        .append('\n'));
        RunReport.chipGaps(network).ifPresent(gaps -> text.append(gaps).append('\n'));
        return text.toString();
    }

    /** One neuron's parameter, the value asked for, its code, the value obtained and the error. */
    public static List<String> cells(RoundedParameter decision, int i) {
        return List.of(
                decision.parameter(),
                Dimension.show(decision.asked().get(i), decision.unit()),
                Decimals.show(decision.code().get(i)),
                Dimension.show(decision.obtained().get(i), decision.unit()),
                error(decision, i));
    }

    /** An error below a billionth is the float's own. */
    private static String error(RoundedParameter decision, int i) {
        double asked = decision.asked().get(i);
        if (Math.abs(decision.error(i)) <= 1e-9 * Math.abs(asked)) {
            return "exact";
        }
        return asked == 0 || decision.unit().equals("V")
                ? Dimension.show(decision.error(i), decision.unit())
                : percent(decision.error(i) / Math.abs(asked));
    }

    private static String percent(double share) {
        return Math.abs(share) < 1e-9 ? "0 %" : Percent.digits(share, 2) + " %";
    }

    /** Each parameter is given at its worst neuron. */
    public static void json(Json json, Quantized quantized, List<GroupingChoice> alternatives) {
        Network network = quantized.integer().network();
        json.put("format", 1)
                .put("model", network.name())
                .put("arithmetic", network.arithmetic())
                .put("calibration", quantized.isAsGiven() ? null : quantized.calibration());
        json.named(
                "populations",
                network.populations(),
                Population::name,
                (population, each) -> population.objects(
                        "parameters",
                        quantized.decisions().stream()
                                .filter(decision -> decision.population().equals(each.name()))
                                .toList(),
                        (out, decision) -> {
                            int i = decision.worstNeuron();
                            out.put("parameter", decision.parameter())
                                    .put("unit", decision.unit())
                                    .put("neuron", i)
                                    .put("asked", decision.asked().get(i))
                                    .put("code", decision.code().get(i))
                                    .put("obtained", decision.obtained().get(i))
                                    .put("error", decision.error(i));
                        }));
        json.objects(
                "connections",
                quantized.weights(),
                (out, coding) -> out.put("connection", coding.label())
                        .put("weights", coding.weights())
                        .put("lost_to_zero", coding.lost())
                        .put("relative_error", coding.relativeError())
                        .put("worst_asked", coding.worstAsked())
                        .put("worst_obtained", coding.worstObtained())
                        .put("memory_bits", coding.memoryBits())
                        .objects(
                                "groups",
                                coding.groups(),
                                (group, format) -> group.put("sign", Names.key(format.sign()))
                                        .put("weight_bits", format.bits())
                                        .put("weight_exp", format.exponent())));
        json.objects(
                "choices",
                alternatives,
                (out, each) -> out.put("scale", Names.key(each.options().scale()))
                        .put("groups", each.options().groups())
                        .put("memory_bits", each.synapseBits())
                        .put("relative_error", each.worstRelativeError())
                        .put("chosen", each.chosen()));
        json.strings("warnings", quantized.warnings()).strings("not_on_loihi", LoihiLimits.of(network));
    }

    /** Every parameter of every neuron. */
    public static void csv(Quantized quantized, OutputStream file) {
        try (ByteWriter out = new ByteWriter(file)) {
            out.text("population,parameter,unit,neuron,asked,code,obtained,error\n");
            for (RoundedParameter decision : quantized.decisions()) {
                byte[] start = (ByteWriter.csvCell(decision.population()) + ","
                                + ByteWriter.csvCell(decision.parameter()) + "," + ByteWriter.csvCell(decision.unit())
                                + ",")
                        .getBytes(UTF_8);
                for (int i = 0; i < decision.size(); i++) {
                    out.bytes(start)
                            .integer(i)
                            .character(',')
                            .real(decision.asked().get(i))
                            .character(',')
                            .real(decision.code().get(i))
                            .character(',')
                            .real(decision.obtained().get(i))
                            .character(',')
                            .real(decision.error(i))
                            .character('\n');
                }
            }
        }
    }
}
