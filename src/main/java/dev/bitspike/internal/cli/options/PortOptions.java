package dev.bitspike.internal.cli.options;

import dev.bitspike.internal.verify.design.PortChoices;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that say which of a design's signals are the rule's. */
public final class PortOptions {
    public static final List<String> NAMES = List.of("--clock", "--reset-port", "--port", "--before-edge");

    @Option(
            names = "--clock",
            paramLabel = "PORT",
            description = "The clock; a step is its rising edge. Default: the one with a usual name.")
    String clock = "";

    @Option(
            names = "--reset-port",
            paramLabel = "PORT=LEVEL",
            description = "The reset and its active level. Default: the one with a usual name.")
    String reset = "";

    @Option(
            names = "--port",
            paramLabel = "NAME=PORT",
            description =
                    "The port or slice of one of the rule's names, as in spike=uio_out[7]. Default: the port of that name.")
    List<String> ports = new ArrayList<>();

    @Option(
            names = "--before-edge",
            paramLabel = "NAME",
            split = ",",
            description = "These outputs are combinational: read them just before the step's own edge.")
    List<String> beforeEdge = new ArrayList<>();

    public PortChoices choices(List<String> ties, List<String> observed) {
        return new PortChoices(clock, reset, ports, ties, observed, beforeEdge);
    }
}
