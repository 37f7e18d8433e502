package dev.bitspike;

import dev.bitspike.internal.cost.Profile;
import dev.bitspike.internal.cost.target.Event;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.report.profile.ProfileJson;
import dev.bitspike.internal.report.profile.ProfileReport;
import dev.bitspike.internal.report.run.RunReport;
import dev.bitspike.internal.sim.Run;
import dev.bitspike.internal.sim.Totals;

/** What a run costs on a target. A figure that the target's table cannot give is NaN. {@link #json} has every figure. */
public final class ProfileResult {
    private final Run run;
    private final Totals totals;
    private final Profile profile;

    ProfileResult(Run run, Totals totals, Profile profile) {
        this.run = run;
        this.totals = totals;
        this.profile = profile;
    }

    /** The weights other than zero that entered a neuron. */
    public long synapticOps() {
        return profile.counts().get(Event.SYNAPTIC_OP);
    }

    /** The cycles of an average step. */
    public double meanCycles() {
        return profile.cycles().mean();
    }

    /** The cycles of the longest step. */
    public double worstCycles() {
        return profile.cycles().worst();
    }

    /** The seconds that the whole run takes on the target. */
    public double seconds() {
        return profile.time().total();
    }

    /** The joules that the whole run takes on the target. */
    public double joules() {
        return profile.energy().total();
    }

    /** What {@code bitspike profile} prints. */
    public String text() {
        return RunReport.heading(run, totals) + ProfileReport.text(profile);
    }

    /** What {@code bitspike profile --json} writes. */
    public String json() {
        return Json.document(json -> {
            RunReport.heading(json, run, totals);
            ProfileJson.members(json, profile);
        });
    }
}
