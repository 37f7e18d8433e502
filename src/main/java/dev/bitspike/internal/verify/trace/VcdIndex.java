package dev.bitspike.internal.verify.trace;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Decimals;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.design.DesignPort;
import dev.bitspike.internal.verify.design.PortChoices;
import dev.bitspike.internal.verify.design.PortSlice;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds signals in a dump by name. It keeps only the declarations that could be meant, since a chip has millions. */
final class VcdIndex {
    /** At most this many names are kept, to suggest one when the user misspells a name. */
    private static final int MOST_SUGGESTIONS = 2_000;

    /** Past so many copies of a clock or a reset, one that only repeats a net is not kept. A netlist has one in each cell. */
    private static final int MOST_REPEATS = 1_000;

    /** The most signals that are kept. A long path counts as one more for each so many characters. */
    private static final int MOST_KEPT = 100_000;

    private static final int PATH_CHARACTERS = 256;

    private record Net(String name, String code) {}

    private final Path path;
    private final String scope;
    /** By the name in lower case, and then by the path. A vector that is dumped in parts has several. */
    private final Map<String, Map<String, List<VcdReader.VcdVariable>>> kept = new HashMap<>();

    private final Set<String> suggestions = new LinkedHashSet<>();
    private final Map<String, VcdSignal.Wire> wires = new HashMap<>();
    private final List<String> controls = new ArrayList<>();
    private long controlDepth = Long.MAX_VALUE;

    /** The depth of the outermost copy that is kept of each clock and reset. */
    private final Map<Net, Long> nets = new HashMap<>();

    private long keptCount;

    /** With a {@code scope}, a plain name is looked for in that scope alone. {@code texts} are all that will be asked for, beside clocks and resets. */
    VcdIndex(Path path, String scope, Stream<String> texts) {
        this.path = path;
        this.scope = scope.isEmpty() ? "" : "." + key(scope) + ".";
        List<String> all = texts.toList();
        Set<String> wanted = all.stream().map(VcdIndex::lastName).collect(Collectors.toSet());
        List<String> namedScopes = all.stream()
                .filter(text -> text.contains("."))
                .map(text -> "." + key(text.substring(0, text.lastIndexOf('.') + 1)))
                .toList();
        Set<String> scopes = new LinkedHashSet<>();
        new VcdReader(path, variable -> {
                    boolean control = variable.bits() == 1 && PortChoices.isClockOrReset(variable.name());
                    String name = lastName(variable.name());
                    if (control || wanted.contains(name)) {
                        boolean isMeant = isInScope(variable.scope()) && !(control && isRepeat(name, variable));
                        if (isMeant
                                || namedScopes.stream()
                                        .anyMatch(each -> ("." + key(variable.scope())).endsWith(each))) {
                            keep(name, variable);
                        }
                        if (isMeant && control) {
                            addControl(variable);
                        }
                    }
                    if (suggestions.size() < MOST_SUGGESTIONS) {
                        suggestions.add(variable.scope() + variable.name());
                        scopes.add(variable.scope());
                    }
                })
                .close();
        if (!scope.isEmpty()
                && kept.values().stream()
                        .flatMap(each -> each.values().stream())
                        .noneMatch(parts -> isInScope(parts.get(0).scope()))) {
            throw new BadInput(path + ": --scope " + Names.quote(scope)
                    + " has none of the signals. Name the device's own scope; the dump has "
                    + Names.some(scopes.stream()
                            .map(each -> each.replaceFirst("\\.$", ""))
                            .toList()) + ".");
        }
    }

    private boolean isRepeat(String name, VcdReader.VcdVariable control) {
        Net net = new Net(control.name(), control.code());
        long depth = depth(control.scope());
        boolean isKnown = nets.getOrDefault(net, Long.MAX_VALUE) <= depth;
        nets.merge(net, depth, Math::min);
        return isKnown && kept.getOrDefault(name, Map.of()).size() > MOST_REPEATS;
    }

    private void keep(String name, VcdReader.VcdVariable variable) {
        String whole = variable.scope() + variable.name();
        keptCount += 1 + whole.length() / PATH_CHARACTERS;
        if (keptCount > MOST_KEPT) {
            throw new BadInput(path + ": at " + Names.quote(whole)
                    + ", the signals that could be the device's pass the limit of " + Decimals.grouped(MOST_KEPT)
                    + ", or fewer with long paths. Name the device's scope with --scope, or dump only the device.");
        }
        kept.computeIfAbsent(name, unused -> new LinkedHashMap<>())
                .computeIfAbsent(whole, unused -> new ArrayList<>())
                .add(variable);
    }

    private static String key(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    /** Such as "v" of "tb.dut.v[7:0]". */
    private static String lastName(String text) {
        String name = text.substring(text.lastIndexOf('.') + 1);
        int open = Math.max(name.indexOf('['), name.indexOf('('));
        return key((open > 0 ? name.substring(0, open) : name).strip());
    }

    private boolean isInScope(String its) {
        return scope.isEmpty() || ("." + key(its)).endsWith(scope);
    }

    private void addControl(VcdReader.VcdVariable variable) {
        long depth = depth(variable.scope());
        if (depth < controlDepth) {
            controls.clear();
            controlDepth = depth;
        }
        if (depth == controlDepth) {
            controls.add(variable.name());
        }
    }

    private static long depth(String path) {
        return path.chars().filter(letter -> letter == '.').count();
    }

    /** The outermost names that look like a clock or a reset. */
    List<String> controls() {
        return controls;
    }

    /** The codes of the signals that were found so far. */
    Map<String, VcdSignal.Wire> wires() {
        return wires;
    }

    /** All signals that have one of the names, the outermost first. */
    Optional<VcdSignal> any(List<String> names) {
        return Optional.of(names.stream()
                        .flatMap(name -> matches(name).stream())
                        .map(parts -> copy(parts, PortSlice.of(port(parts))))
                        .sorted(Comparator.comparingLong(
                                copy -> depth(copy.slice().port().name())))
                        .toList())
                .filter(copies -> !copies.isEmpty())
                .map(VcdIndex::distinct);
    }

    /** A name or a path, with or without a slice, as the user gave it. */
    VcdSignal named(String option, String text) {
        try {
            Matcher sliced = Pattern.compile("(.+?)\\s*([\\[(][^\\[(.]*[\\])])").matcher(text);
            return any(List.of(text))
                    .or(() -> Optional.of(text)
                            .filter(unused -> sliced.matches())
                            .map(unused -> matches(sliced.group(1)).stream()
                                    .map(parts -> copy(
                                            parts, PortSlice.parse("signal" + sliced.group(2), name -> port(parts))))
                                    .toList())
                            .filter(copies -> !copies.isEmpty())
                            .map(VcdIndex::distinct))
                    .orElseThrow(() -> Names.unknown(
                            "signal",
                            text,
                            suggestions.stream()
                                    .map(each -> text.contains(".") ? each : each.substring(each.lastIndexOf('.') + 1))
                                    .distinct()
                                    .toList()));
        } catch (BadInput refused) {
            throw refused.at(path + ": " + option);
        }
    }

    /** Copies with the same codes are one net, and cannot differ. */
    private static VcdSignal distinct(List<VcdSignal.Copy> copies) {
        Set<List<VcdSignal.WireBit>> seen = new HashSet<>();
        return new VcdSignal(
                copies.stream().filter(copy -> seen.add(copy.bits())).toList());
    }

    /** The signals whose path ends in the name. A whole path means that signal alone. Case counts only where a scope has both spellings. */
    private List<List<VcdReader.VcdVariable>> matches(String name) {
        Map<String, List<VcdReader.VcdVariable>> all = kept.getOrDefault(lastName(name), Map.of());
        List<VcdReader.VcdVariable> exact = name.contains(".") ? all.get(name) : null;
        if (exact != null) {
            return List.of(exact);
        }
        return all.entrySet().stream()
                .filter(each -> ("." + key(each.getKey())).endsWith("." + key(name))
                        && (name.contains(".")
                                || isInScope(each.getValue().get(0).scope()))
                        && (each.getKey().endsWith(name)
                                || !all.containsKey(
                                        each.getKey().substring(0, each.getKey().length() - name.length()) + name)))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** Of a vector in parts, the highest index is the most significant bit. */
    private static DesignPort port(List<VcdReader.VcdVariable> parts) {
        VcdReader.VcdVariable first = parts.get(0);
        IntSummaryStatistics indices = parts.stream()
                .flatMapToInt(part -> IntStream.of(part.left(), part.right()))
                .summaryStatistics();
        boolean whole = parts.stream().allMatch(part -> part.left() == first.left() && part.right() == first.right());
        return DesignPort.ofVerilog(
                first.scope() + first.name(),
                "input",
                whole ? first.left() : indices.getMax(),
                whole ? first.right() : indices.getMin(),
                false);
    }

    /** Bits past the 64th are not kept, since a wider signal is refused. */
    private VcdSignal.Copy copy(List<VcdReader.VcdVariable> parts, PortSlice slice) {
        DesignPort port = slice.port();
        List<VcdSignal.WireBit> bits = new ArrayList<>();
        for (int place = slice.low() + Math.min(slice.bits(), Long.SIZE) - 1; place >= slice.low(); place--) {
            int index = port.right() + (port.left() >= port.right() ? place : -place);
            List<VcdSignal.WireBit> found = parts.stream()
                    .filter(part -> index >= Math.min(part.left(), part.right())
                            && index <= Math.max(part.left(), part.right()))
                    .map(part -> new VcdSignal.WireBit(
                            wires.computeIfAbsent(part.code(), code -> new VcdSignal.Wire()),
                            Math.abs(index - part.right())))
                    .distinct()
                    .toList();
            if (found.size() != 1) {
                throw new BadInput(path + ": bit " + index + " of " + Names.printable(port.name())
                        + (found.isEmpty()
                                ? " is not in the dump. Dump all of it."
                                : " is declared twice, as two signals. Give each scope and signal a name of its own."));
            }
            bits.add(found.get(0));
        }
        return new VcdSignal.Copy(slice, bits);
    }
}
