package dev.bitspike.internal.verify;

import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import dev.bitspike.internal.verify.design.DesignSources;
import dev.bitspike.internal.verify.design.PortChoices;
import dev.bitspike.internal.verify.export.UnitRequest;
import dev.bitspike.internal.verify.simulator.HdlSimulator;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What to verify, and how.
 *
 * @param shape what is fixed, and the seed
 * @param rows of a sequence
 * @param timeout for each simulation, and for the proof
 */
public record VerifyRequest(
        Netlist rule,
        DesignSources sources,
        String top,
        PortChoices ports,
        List<Assignment> parameters,
        UnitRequest shape,
        int rows,
        Optional<HdlSimulator> simulator,
        ProofNeed proof,
        Duration timeout) {
    public enum ProofNeed {
        NONE,
        WANTED,
        REQUIRED
    }

    public VerifyRequest {
        if (!top.matches("[A-Za-z_][\\w$]*")) {
            throw new BadInput(
                    "--top " + Names.quote(top) + " is not the name of a module or an entity. Give the plain name.");
        }
        if (proof != ProofNeed.NONE && sources.isVhdl()) {
            throw new BadInput(
                    "--prove reads Verilog. For VHDL, leave it out, or prove the netlist that 'ghdl synth --out=verilog' writes.");
        }
    }
}
