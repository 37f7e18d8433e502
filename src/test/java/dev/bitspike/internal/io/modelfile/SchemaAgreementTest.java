package dev.bitspike.internal.io.modelfile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.bitspike.Slow;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.support.BadInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes one value of a valid model at a time, and asks both the schema and the reader. */
@Slow
class SchemaAgreementTest {
    private static final Schema SCHEMA = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(ModelSchema.text(), InputFormat.JSON);

    /** Each limit of the format, and its neighbours. */
    private static final long[] NUMBERS = LongStream.of(
                    0,
                    1,
                    2,
                    7,
                    8,
                    16,
                    24,
                    31,
                    32,
                    47,
                    64,
                    255,
                    256,
                    1024,
                    4095,
                    4096,
                    65_535,
                    131_071,
                    (1 << 23) - 1,
                    1 << 23,
                    1 << 24,
                    2_000_000_000,
                    Integer.MAX_VALUE,
                    1L << 32)
            .flatMap(limit -> LongStream.of(limit, limit + 1, -limit, -limit - 1))
            .distinct()
            .toArray();

    /** The reader's refusals that depend on a second value. */
    private static final Pattern RELATIONS = Pattern.compile(
            "unknown (input or population|synapse)|has shape|does not fit|is not below|is above v_max|not after start|rising order|needs the model's dt"
                    + "|connections.*(is not a unit of|has no unit|is not a number)|takes .* channels|convolution gives|larger than its|do not divide|joins equal sizes|make them agree|this is a probability|past the limit|but r_m|need signed state"
                    + "|(fan_out|synapses\\[\\d]\\[[01]]): \\d+ is out of range|rows the same length|dt is missing|Add dt|time constant|makes? a loop|no meaning|of memory");

    private static final String REGISTERS = """
{"$schema": "model.schema.json", "format": 1, "arithmetic": "loihi", "steps": 5, "seed": 1, "dt": "1 ms",
 "inputs": {
  "a": {"size": 2, "poisson": {"probability": 0.5}, "gain": 2},
  "b": {"shape": [1, 2, 2], "wave": {"sine": {"amplitude": 1, "period": 4, "start": 1, "stop": 9}}},
  "c": {"size": 1, "wave": {"pulse": {"amplitude": 1, "width": 2, "period": 4}}}},
 "populations": {
  "p": {"size": 2,
   "registers": {"decay_u": 1, "decay_v": [1, 2], "vth_mant": 9, "bias_mant": 1, "bias_exp": 1, "refractory_delay": 2,
    "reset": "subtract", "v_reset": 0, "v_min": -9, "v_max": 9, "v_init": 0},
   "extension": {"exp_v": 1, "exp_slope": 1, "noise_gain": 1, "channels": {"w":
    {"kind": "current", "decay": 1, "jump": 1, "e_rev": 1, "coupling": 1, "fraction_bits": 1, "input_shift": 1}}},
   "scale": {"v_origin": 0, "v_counts": 1, "u_counts": 1}},
  "q": {"shape": [1, 2, 2], "registers": {"vth_mant": 1}}},
 "connections": [
  {"from": "a", "to": "p", "weights": [[2, 4], [6, 8]], "delay": 1, "sign": "mixed", "weight_bits": 8, "weight_exp": 0},
  {"from": "a", "to": "p", "pattern": "one_to_one", "weights": 2, "synapse": "w"},
  {"from": "a", "to": "p", "pattern": "sparse", "synapses": [[0, 1, 2, 3]]},
  {"from": "a", "to": "p", "pattern": "random", "probability": 0.5, "weights": {"uniform": [0, 8]}, "seed": 1},
  {"from": "a", "to": "p", "pattern": "random", "fan_out": 1, "weights": 2},
  {"from": "b", "to": "q", "pattern": "conv2d", "weights": [[[[2]]]], "stride": 1, "padding": [0, 0], "dilation": 1, "groups": 1}]}
""";

    private static final String PHYSICAL = """
{"dt": "0.1 ms", "method": "euler", "quantize": {"weight_bits": 8, "scale": "neuron", "groups": 2, "headroom": 2},
 "arithmetic": {"base": "lava", "acc_bits": 22, "u_bits": 24, "v_bits": 24, "decay_bits": 12, "vth_bits": 17, "refractory_bits": 6,
  "signed": true, "shift": 6, "decay_u_offset": 1, "rounding": "floor", "leak": "multiply", "acc_overflow": "none", "u_overflow": "wrap",
  "drive_overflow": "wrap", "v_overflow": "wrap", "threshold_rule": "ge", "current_timing": "old", "weight_shift": "after_sum"},
 "inputs": {"a": {"size": 1, "poisson": {"rate": "40 Hz"}}},
 "populations": {
  "p": {"size": 1, "neuron": {"tau_m": "10 ms", "c_m": "100 pF", "v_rest": "-70 mV", "v_threshold": "-50 mV", "v_reset": "-65 mV",
   "v_init": {"values": [-70], "unit": "mV"}, "t_ref": "2 ms", "reset": "value", "raised_threshold": {"to": "20 mV", "tau": "5 ms"},
   "spike_conductances": [{"jump": "1 nS", "tau": "5 ms", "e_rev": {"valence": 1, "inside": "140 mM", "outside": "5 mM", "temperature": "310 K"}}],
   "exponential": {"v_t": "-55 mV", "delta_t": "2 mV"}, "adaptation_current": {"a": "1 nS", "b": "1 pA", "tau": "50 ms"},
   "synapses": {"e": {"tau": "5 ms", "e_rev": "1 mV"}}, "noise": {"sigma": "1 mV"},
   "current": {"sine": {"amplitude": "1 pA", "frequency": "10 Hz", "start": "1 ms", "stop": "9 ms"}, "offset": "1 pA", "uniform": ["1 pA", "2 pA"]}}},
  "q": {"size": 1, "neuron": {"r_m": "100 MOhm", "c_m": "100 pF", "v_rest": "-70 mV", "v_threshold": "-50 mV", "current": "1 nA"}}},
 "connections": [{"from": "a", "to": "p", "synapse": "e", "weights": "1 nS"}]}
""";

    private final List<String> disagreements = new ArrayList<>();
    private int refusedByBoth;
    private int acceptedByBoth;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onRangesRequiredKeysAndLetterCase(boolean physical) throws IOException {
        JsonNode model = new ObjectMapper().readTree(physical ? PHYSICAL : REGISTERS);
        ask(model, "nothing changed");
        assertThat(acceptedByBoth).as("%s", disagreements).isOne();
        vary(model, JsonPointer.empty());
        assertThat(String.join("\n", disagreements)).isEmpty();
        assertThat(List.of(refusedByBoth, acceptedByBoth)).allMatch(count -> count > 300);
    }

    private void vary(JsonNode model, JsonPointer path) {
        JsonNode node = model.at(path);
        if (node.isObject()) {
            node.fieldNames().forEachRemaining(key -> {
                JsonNode copy = model.deepCopy();
                ((ObjectNode) copy.at(path)).remove(key);
                ask(copy, path + " without " + key);
                vary(model, path.appendProperty(key));
            });
        } else if (node.isArray()) {
            IntStream.range(0, node.size()).forEach(index -> vary(model, path.appendIndex(index)));
        } else {
            others(node, path).forEach(value -> {
                JsonNode copy = model.deepCopy();
                if (copy.at(path.head()) instanceof ArrayNode list) {
                    list.set(path.last().getMatchingIndex(), value);
                } else {
                    ((ObjectNode) copy.at(path.head())).set(path.last().getMatchingProperty(), value);
                }
                ask(copy, path + " = " + value);
            });
        }
    }

    private static Stream<JsonNode> others(JsonNode value, JsonPointer path) {
        if (value.isNumber()) {
            // A valid population of millions takes too long to build.
            boolean size = path.toString().matches(".*/(size|shape/.)");
            return Stream.concat(
                    Arrays.stream(NUMBERS)
                            .filter(number -> !size || number < 9 || number > 1 << 24)
                            .mapToObj(LongNode::valueOf),
                    Stream.of(DoubleNode.valueOf(1.5)));
        }
        String text = value.asText();
        return Stream.of(
                        text.toUpperCase(Locale.ROOT),
                        text.toLowerCase(Locale.ROOT),
                        text + "x",
                        text.startsWith("-") ? text.substring(1) : "-" + text,
                        text.replaceFirst("[\\d.]+ ", "0 "))
                .map(TextNode::valueOf);
    }

    private void ask(JsonNode model, String change) {
        boolean valid = SCHEMA.validate(model.toString(), InputFormat.JSON).isEmpty();
        try {
            ModelSource.ofText("model", model.toString()).network();
            acceptedByBoth += valid ? 1 : 0;
            if (!valid) {
                disagreements.add(change + ": only the schema refuses it");
            }
        } catch (BadInput refused) {
            refusedByBoth += valid ? 0 : 1;
            if (valid && !RELATIONS.matcher(refused.getMessage()).find()) {
                disagreements.add(change + ": " + refused.getMessage());
            }
        }
    }
}
