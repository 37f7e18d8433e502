package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.hdl.BenchFolder;
import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.io.output.Folder;
import java.util.List;

/** The files of an exported core that are the same for every model: RTL, adapter, testbench and Makefile. */
final class CoreSources {
    private static final List<String> RTL =
            List.of("bitspike_core.v", "bitspike_queue.v", "bitspike_sums.v", "bitspike_ram.v", "bitspike_rom.v");

    private CoreSources() {}

    static void write(Folder folder) {
        BenchFolder bench = new BenchFolder(folder);
        HdlParameters.NEURON_SOURCES.forEach(name -> bench.reference(name, HdlParameters.source(name)));
        RTL.forEach(name -> bench.reference(name, HdlParameters.source("core/" + name)));
        bench.adapter("core_dut.v", HdlParameters.source("core/core_dut.v"));
        List.of("core_tb.v", "README.md").forEach(name -> bench.file(name, "core/" + name));
        bench.finish("core/Makefile");
    }
}
