package dev.bitspike.internal.rtlcore;

import dev.bitspike.internal.hdl.HdlParameters;
import dev.bitspike.internal.hdl.PosixChecksum;
import dev.bitspike.internal.io.output.Folder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files of an exported core that are the same for every model: RTL, adapter, testbench and Makefile. */
final class CoreSources {
    private static final List<String> RTL =
            List.of("bitspike_core.v", "bitspike_queue.v", "bitspike_sums.v", "bitspike_ram.v", "bitspike_rom.v");
    private static final List<String> BENCH = List.of("core_tb.v", "Makefile", "README.md");
    private static final String ADAPTER = "core_dut.v";

    private CoreSources() {}

    static void write(Folder folder) {
        Map<String, String> design = new LinkedHashMap<>();
        HdlParameters.NEURON_SOURCES.forEach(name -> design.put(name, HdlParameters.source(name)));
        RTL.forEach(name -> design.put(name, source(name)));
        design.forEach(folder::write);
        // The checksum is that of our adapter even when the user's edited one stays, so that make sees the edit.
        design.put(ADAPTER, source(ADAPTER));
        folder.offer(ADAPTER, source(ADAPTER));
        StringBuilder checksums = new StringBuilder();
        design.forEach((name, text) -> checksums.append(PosixChecksum.line(name, text)));
        folder.write("reference.cksum", checksums.toString());
        BENCH.forEach(name -> folder.write(name, source(name)));
    }

    private static String source(String name) {
        return HdlParameters.source("core/" + name);
    }
}
