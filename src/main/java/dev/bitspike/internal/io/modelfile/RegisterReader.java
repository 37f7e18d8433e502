package dev.bitspike.internal.io.modelfile;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Register;
import dev.bitspike.internal.io.array.ArrayReader;
import dev.bitspike.internal.io.text.Node;
import dev.bitspike.internal.model.IntParameter;
import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.model.neuron.ChannelKind;
import dev.bitspike.internal.model.neuron.Dynamics;
import dev.bitspike.internal.model.neuron.Extension;
import dev.bitspike.internal.model.neuron.RegisterBank;
import dev.bitspike.internal.model.neuron.Scale;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.support.Range;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** A population's {@code registers}, {@code extension} and {@code scale}. */
record RegisterReader(ArrayReader arrays, Shape shape, Arithmetic arithmetic) {
    RegisterBank bank(Node population) {
        Node node = population.get("registers");
        node.allow(Stream.concat(Names.keys(Register.class).stream(), Stream.of("v_init"))
                .toList());
        Map<Register, IntParameter> given = new EnumMap<>(Register.class);
        for (Register register : Register.values()) {
            node.find(register.key())
                    .ifPresent(value -> given.put(
                            register,
                            register == Register.RESET
                                    ? arrays.resets(value, shape)
                                    : arrays.codes(value, shape, code -> register.require(code, arithmetic))));
        }
        IntParameter vInit = codes(node, "v_init", arithmetic.vWord().values());
        Extension extension = population.find("extension").map(this::extension).orElse(Extension.NONE);
        return node.located(() -> new RegisterBank(given, vInit, extension));
    }

    private Extension extension(Node node) {
        node.allow("channels", "exp_v", "exp_slope", "noise_gain");
        List<Extension.Channel> channels = new ArrayList<>();
        node.find("channels").map(Node::entries).orElse(Map.of()).forEach((name, channel) -> {
            channel.allow("kind", "decay", "jump", "e_rev", "coupling", "fraction_bits", "input_shift");
            channels.add(new Extension.Channel(
                    name,
                    channel.get("kind").choice(ChannelKind.class),
                    codes(channel, "decay", Extension.DECAY),
                    codes(channel, "jump", Extension.WORD),
                    codes(channel, "e_rev", Extension.WORD),
                    codes(channel, "coupling", Extension.WORD),
                    codes(channel, "fraction_bits", Extension.FRACTION_BITS),
                    codes(channel, "input_shift", Extension.INPUT_SHIFT)));
        });
        IntParameter expV = codes(node, "exp_v", Extension.WORD);
        IntParameter expSlope = codes(node, "exp_slope", Extension.GAIN);
        IntParameter noiseGain = codes(node, "noise_gain", Extension.GAIN);
        return node.located(() -> new Extension(channels, expV, expSlope, noiseGain));
    }

    Scale scale(Node node) {
        node.allow("v_origin", "v_counts", "u_counts", "v_unit", "u_unit");
        DoubleUnaryOperator notZero = value -> Math.copySign(ArrayReader.positive(Math.abs(value)), value);
        return new Scale(
                arrays.perNeuron(node.get("v_origin"), shape, null),
                arrays.perNeuron(node.get("v_counts"), shape, null, ArrayReader::positive),
                arrays.perNeuron(node.get("u_counts"), shape, null, notZero),
                new Dynamics.Units(
                        node.find("u_unit").map(Node::text).orElse(""),
                        node.find("v_unit").map(Node::text).orElse("")));
    }

    private IntParameter codes(Node parent, String key, Range range) {
        return parent.find(key)
                .map(node -> arrays.codes(node, shape, range::require))
                .orElse(IntParameter.ZERO);
    }
}
