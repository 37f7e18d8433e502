package dev.bitspike.internal.verify.design;

import dev.bitspike.internal.io.output.ByteWriter;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The user's HDL files, and those that they include or load into memories, under plain names in {@code rtl/}. The tools see only these copies, so no path of the user's can be read as an option or break a Makefile. */
public final class DesignSources {
    private static final Pattern INCLUDE = Pattern.compile("(?m)^([ \\t]*`include[ \\t]*)\"([^\"\\n]+)\"");

    /** The file of a memory: a text that $readmem takes, or a parameter's text with the suffix of such a file. */
    private static final Pattern MEMORY_FILE = Pattern.compile(
            "(\\$readmem[hb]\\s*\\(\\s*|[=(]\\s*(?=\"[^\"\\n]+\\.(?:hex|v?mem[hb]?|dat|bin|txt|rom|mif)\"))\"([^\"\\n]+)\"");

    private final List<Path> given;
    private final Consumer<Path> onRead;

    /** The name of each copy, by the file that it is a copy of. */
    private final Map<Path, String> copies = new LinkedHashMap<>();

    /** In ISO 8859-1, which keeps every byte. */
    private final Map<String, String> texts = new LinkedHashMap<>();

    private final Set<String> verilog = new LinkedHashSet<>();
    private final List<String> compiled = new ArrayList<>();
    private final boolean vhdl;
    private boolean hasMemoryFiles;

    public DesignSources(List<Path> files, Consumer<Path> onRead) {
        given = files;
        this.onRead = onRead;
        vhdl = hasSuffix(files.get(0), "vhdl?");
        for (Path file : files) {
            if (!hasSuffix(file, "vhdl?|s?vh?")) {
                throw new BadInput(
                        file + ": this is not an HDL source. Name files that end in .v, .sv, .vhd or .vhdl.");
            }
            if (hasSuffix(file, "vhdl?") != vhdl) {
                throw new BadInput(
                        file
                                + ": no free simulator runs Verilog and VHDL together. Name the files of one language, or use export --sequence with your own simulator.");
            }
            String copy = copy(file, !vhdl);
            if (!hasSuffix(file, "s?vh") && !compiled.contains(copy)) {
                compiled.add(copy);
            }
        }
    }

    private DesignSources(DesignSources other, BinaryOperator<String> edit) {
        given = other.given;
        onRead = other.onRead;
        vhdl = other.vhdl;
        hasMemoryFiles = other.hasMemoryFiles;
        copies.putAll(other.copies);
        compiled.addAll(other.compiled);
        verilog.addAll(other.verilog);
        other.texts.forEach((name, text) -> texts.put(name, verilog.contains(name) ? edit.apply(name, text) : text));
    }

    /** {@code edit} takes the name and the text of each Verilog copy. */
    public DesignSources edited(BinaryOperator<String> edit) {
        return new DesignSources(this, edit);
    }

    private static boolean hasSuffix(Path file, String pattern) {
        return file.toString().matches("(?is).*\\.(" + pattern + ")");
    }

    private String copy(Path file, boolean isVerilog) {
        Path key = file.normalize();
        String known = copies.get(key);
        if (known != null) {
            return known;
        }
        String name = "rtl/" + String.valueOf(file.getFileName()).replaceAll("[^\\w.]|^\\.", "_");
        for (int number = 2; copies.containsValue(name); number++) {
            name = name.replaceFirst("/(\\d+_)?", "/" + number + "_");
        }
        copies.put(key, name);
        onRead.accept(file);
        try {
            String text = new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1)
                    .replaceFirst("^\u00ef\u00bb\u00bf", "");
            texts.put(name, isVerilog ? withCopies(file, text) : text);
            if (isVerilog) {
                verilog.add(name);
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
        return name;
    }

    /** Points the text at copies of the files that it names. One that is not found is left to the compiler, since an ifdef may skip it. */
    private String withCopies(Path file, String text) {
        String included = INCLUDE.matcher(text)
                .replaceAll(line -> named(line, find(file, line.group(2), false).map(found -> copy(found, true))));
        return MEMORY_FILE.matcher(included).replaceAll(use -> {
            Optional<Path> found = find(file, use.group(2), true);
            hasMemoryFiles |= found.isPresent();
            return named(use, found.map(each -> copy(each, false)));
        });
    }

    private static String named(MatchResult use, Optional<String> copy) {
        return Matcher.quoteReplacement(use.group(1) + "\"" + copy.orElse(use.group(2)) + "\"");
    }

    /** Looks beside the naming file, beside the other sources, and in the working folder, where a simulator looks first for a memory's file. */
    private Optional<Path> find(Path from, String name, boolean isMemory) {
        try {
            return Stream.of(
                            Stream.of(Path.of(name)).filter(path -> isMemory),
                            Stream.concat(Stream.of(from), given.stream()).map(file -> file.resolveSibling(name)),
                            Stream.of(Path.of(name)))
                    .flatMap(part -> part)
                    .filter(Files::isRegularFile)
                    .findFirst();
        } catch (InvalidPathException noPath) {
            return Optional.empty();
        }
    }

    public boolean hasMemoryFiles() {
        return hasMemoryFiles;
    }

    public boolean hasWaitingBlock() {
        return verilog.stream().anyMatch(name -> VerilogText.hasWaitingBlock(texts.getOrDefault(name, "")));
    }

    /** Where synthesis and a simulator read the text differently, such as "parallel_case at lif.v:6". */
    public List<String> divergences() {
        return (vhdl ? compiled : verilog)
                .stream()
                        .flatMap(name -> {
                            String text = texts.getOrDefault(name, "");
                            return VerilogText.DIVERGENCE
                                    .matcher(text)
                                    .results()
                                    .map(found -> found.group().replaceAll("\\s+", " ") + " at "
                                            + Names.printable(withOwnNames(name)) + ":"
                                            + VerilogText.line(text, found.start()));
                        })
                        .toList();
    }

    public boolean isVhdl() {
        return vhdl;
    }

    public boolean isSystemVerilog() {
        return compiled.stream().anyMatch(name -> hasSuffix(Path.of(name), "sv"));
    }

    /** The copies to compile, in the user's order. */
    public List<String> compiled() {
        return compiled;
    }

    public String names() {
        return Names.printable(given.stream().map(Path::toString).collect(Collectors.joining(", ")));
    }

    public void write(Folder folder) {
        texts.forEach((name, text) -> {
            try (ByteWriter out = new ByteWriter(folder.open(name))) {
                out.bytes(text.getBytes(StandardCharsets.ISO_8859_1));
            }
        });
    }

    /** A tool's words, with the user's own names for the files. */
    public String withOwnNames(String message) {
        return Pattern.compile("(?:\\./)?(rtl/[\\w.]+)")
                .matcher(message)
                .replaceAll(found -> Matcher.quoteReplacement(copies.entrySet().stream()
                        .filter(copy -> copy.getValue().equals(found.group(1)))
                        .findFirst()
                        .map(copy -> copy.getKey().toString())
                        .orElse(found.group())));
    }
}
