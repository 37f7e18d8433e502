package dev.bitspike.internal.io.rulefile;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.io.text.Yaml;
import dev.bitspike.internal.model.neuron.LoihiRule;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.Names;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules that ship with Bitspike, which {@code rule:NAME} names wherever a rule's file may stand. */
public final class BuiltInRules {
    public static final String PREFIX = "rule:";

    /** These are written for an arithmetic; the others are files. */
    public static final List<String> GENERATED = List.of("loihi", "lava", "extension");

    public static final List<String> NAMES = Stream.concat(
                    Stream.of("lif", "subtract", "adaptive", "ternary", "sigma-delta", "delta", "sigma"),
                    GENERATED.stream())
            .toList();

    private BuiltInRules() {}

    /** A built-in rule, or a file that {@code locate} finds. */
    public static Netlist open(String nameOrFile, Function<String, Path> locate) {
        return nameOrFile.startsWith(PREFIX)
                ? RuleReader.parse(nameOrFile, text(nameOrFile.substring(PREFIX.length())))
                : RuleReader.read(locate.apply(nameOrFile));
    }

    public static String text(String name) {
        if (!NAMES.contains(name)) {
            throw Names.unknown("built-in rule", name, NAMES);
        }
        return GENERATED.contains(name)
                ? text(name, arithmeticOf(name), 1)
                : TextFile.resource("rules/" + name + ".yaml");
    }

    /** One of the {@link #GENERATED} rules, for other settings. Only the extension has channels. */
    public static String text(String name, Arithmetic arithmetic, int channels) {
        return LoihiRule.text(arithmetic, name.equals("extension") ? channels : 0);
    }

    public static Arithmetic arithmeticOf(String name) {
        return name.equals("lava") ? Arithmetic.LAVA : Arithmetic.LOIHI;
    }

    public static String description(String name) {
        return Yaml.parse(text(name), name).get("description").text();
    }
}
