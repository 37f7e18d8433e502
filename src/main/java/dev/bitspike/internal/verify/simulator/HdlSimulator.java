package dev.bitspike.internal.verify.simulator;

import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.design.DesignPort;
import dev.bitspike.internal.verify.design.DesignSources;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The simulators, each with the commands that read a design's ports, build the bench and run it. They match those of the exported Makefile. */
public enum HdlSimulator {
    ICARUS("Icarus", "iverilog"),
    VERILATOR("Verilator", "verilator"),
    GHDL("GHDL", "ghdl");

    private static final String BENCH = "bitspike_tb";

    private final String title;

    /** The name of its program, and of its Debian package. */
    private final String program;

    HdlSimulator(String title, String program) {
        this.title = title;
        this.program = program;
    }

    /** The installed ones that suit the sources, in the order to try them. Icarus comes first, since it is quick and knows X. */
    static List<HdlSimulator> suiting(DesignSources sources, Optional<HdlSimulator> asked) {
        List<HdlSimulator> suited = sources.isVhdl() ? List.of(GHDL) : List.of(ICARUS, VERILATOR);
        if (asked.isPresent() && !suited.contains(asked.get())) {
            throw new BadInput("--sim " + Names.key(asked.get()) + " cannot run "
                    + (sources.isVhdl() ? "VHDL. Use ghdl." : "Verilog. Use icarus or verilator."));
        }
        List<HdlSimulator> wanted = asked.map(List::of).orElse(suited);
        List<HdlSimulator> installed =
                wanted.stream().filter(HdlSimulator::isInstalled).toList();
        if (installed.isEmpty()) {
            throw new BadInput("no simulator for these sources is on the PATH. Install " + wanted.get(0).title
                    + ", as with: apt install " + wanted.get(0).program);
        }
        return installed;
    }

    boolean isInstalled() {
        return Workspace.isInstalled(program);
    }

    public String title() {
        return title;
    }

    /** The commands that elaborate the design alone. What the last one prints or writes goes to {@link #ports}. */
    List<List<String>> elaborate(DesignSources sources, String top, List<Assignment> parameters, Workspace workspace) {
        Function<String, Stream<String>> set = prefix -> parameters.stream()
                .map(each -> prefix + each.path() + "="
                        + (this == GHDL
                                ? each.value()
                                : each.value().replace("true", "1").replace("false", "0")));
        Stream<String> files = sources.compiled().stream();
        return switch (this) {
            case ICARUS ->
                List.of(words(
                        Stream.of(program, "-g2012", "-s", top, "-o", "ports.vvp"),
                        set.apply("-P" + top + "."),
                        files));
            case VERILATOR ->
                List.of(words(
                        Stream.of(program),
                        VerilatorPorts.options(workspace),
                        Stream.of("--timing", "-Wno-fatal", "-Wno-lint", "--top-module", top),
                        set.apply("-G"),
                        files));
            case GHDL ->
                List.of(
                        words(ghdl("-a", workspace), files),
                        words(
                                ghdl("--elab-run", workspace),
                                Stream.of(
                                        top,
                                        "--stop-time=0ns",
                                        "--ieee-asserts=disable",
                                        "--dump-rti",
                                        "--disp-tree=port"),
                                set.apply("-g")));
        };
    }

    List<DesignPort> ports(String top, String printed, Workspace workspace) {
        return switch (this) {
            case ICARUS -> PortReaders.ofVvp(workspace.text("ports.vvp"), top);
            case VERILATOR -> VerilatorPorts.read(workspace);
            case GHDL -> PortReaders.ofGhdl(printed, top);
        };
    }

    /** {@code set} is the folder of the vectors. */
    List<String> build(DesignSources sources, List<String> flags, String set, Workspace workspace) {
        Stream<String> verilog = Stream.of(
                        flags.stream(),
                        Stream.of(set + "/parameters.vh", BENCH + ".v"),
                        sources.compiled().stream(),
                        Stream.of("adapter.v"))
                .flatMap(part -> part);
        return switch (this) {
            case ICARUS -> words(Stream.of(program, "-g2012", "-I" + set, "-s", BENCH, "-o", BENCH + ".vvp"), verilog);
            case VERILATOR ->
                words(
                        Stream.of(
                                program,
                                "--binary",
                                "-j",
                                "0",
                                "-Wno-fatal",
                                "-Wno-lint",
                                "-Werror-MODDUP",
                                "--timescale",
                                "1ns/1ps",
                                "--x-assign",
                                "unique",
                                "--x-initial",
                                "unique",
                                "--trace",
                                "-MAKEFLAGS",
                                "OPT_GLOBAL=-O0 OPT_FAST=-O0",
                                "-I" + set,
                                "--top-module",
                                BENCH,
                                "--Mdir",
                                "verilated",
                                "-o",
                                BENCH),
                        verilog);
            case GHDL ->
                words(
                        ghdl("-a", workspace),
                        Stream.of(set + "/parameters.vhd"),
                        sources.compiled().stream(),
                        Stream.of("adapter.vhd", set + "/fields.vhd", BENCH + ".vhd"));
        };
    }

    List<String> run(String set, Path answers, Optional<String> waves, Workspace workspace) {
        Path vectors = workspace.path(set + "/vectors.hex");

        Stream<String> arguments = this == GHDL
                ? Stream.concat(
                        Stream.of(BENCH, "-gVECTORS=" + vectors, "-gANSWERS=" + answers, "--ieee-asserts=disable"),
                        waves.stream().map(file -> "--vcd=" + workspace.path(file)))
                : Stream.concat(
                        Stream.of("+vectors=" + vectors, "+answers=" + answers),
                        waves.stream().map(file -> "+waves=" + workspace.path(file)));
        return switch (this) {
            case ICARUS ->
                words(Stream.of("vvp", "-n", workspace.path(BENCH + ".vvp").toString()), arguments);
            case VERILATOR ->
                words(
                        Stream.of(
                                workspace.path("verilated/" + BENCH).toString(),
                                "+verilator+rand+reset+2",
                                "+verilator+seed+1",
                                "+verilator+error+limit+2"),
                        arguments);
            case GHDL -> words(ghdl("--elab-run", workspace), arguments);
        };
    }

    private static Stream<String> ghdl(String command, Workspace workspace) {
        return Stream.of("ghdl", command, "--std=08", "-fsynopsys", "-frelaxed", "--workdir=" + workspace.path(""));
    }

    @SafeVarargs
    private static List<String> words(Stream<String>... parts) {
        List<String> words = new ArrayList<>();
        for (Stream<String> part : parts) {
            part.forEach(words::add);
        }
        return words;
    }
}
