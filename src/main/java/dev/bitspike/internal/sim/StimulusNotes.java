package dev.bitspike.internal.sim;

import dev.bitspike.internal.model.network.Input;
import dev.bitspike.internal.model.network.Population;
import dev.bitspike.internal.model.neuron.PhysicalNeuron;
import dev.bitspike.internal.model.stimulus.Generator;
import dev.bitspike.internal.model.stimulus.Stimulus;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** What a user should know of a run's stimuli: those that send nothing, and those that the run cuts short. */
public final class StimulusNotes {
    private StimulusNotes() {}

    public static List<String> ofSilence(Run run) {
        List<String> notes = new ArrayList<>();
        for (Input input : run.network().inputs()) {
            String name = Names.quote(input.name());
            Stimulus given = run.stimuli().get(input.name());
            if (given == null && input.generator() == null) {
                notes.add("the input " + name + " has no stimulus and stays silent. Give one with --input "
                        + input.name() + "=FILE.");
            } else if (given != null && given.extent().magnitude() == 0) {
                notes.add("the stimulus of " + name
                        + " holds no event, so the input stays silent. Check that it is the right file.");
            } else if (given != null && run.stimulus(input).extent().magnitude() == 0) {
                notes.add("the gain of " + name + " rounds every value to 0, so the input stays silent. Raise inputs."
                        + input.name() + ".gain.");
            }
        }
        return notes;
    }

    public static List<String> ofEventsPastTheEnd(Run run) {
        List<String> notes = new ArrayList<>();
        for (Input input : run.network().inputs()) {
            Stimulus stimulus = run.stimuli().getOrDefault(input.name(), new GeneratedStimulus(input, 0));
            pastTheEnd("the stimulus of " + Names.quote(input.name()), stimulus.lastEvent(), run)
                    .ifPresent(notes::add);
        }
        for (Population population : run.network().populations()) {
            if (population.neurons() instanceof PhysicalNeuron neuron
                    && neuron.stimulus() instanceof Generator.Recorded current) {
                pastTheEnd("the current of " + Names.quote(population.name()), current.lastEvent(), run)
                        .ifPresent(notes::add);
            }
        }
        return notes;
    }

    private static Optional<String> pastTheEnd(String what, OptionalInt lastEvent, Run run) {
        return lastEvent.stream()
                .filter(last -> last >= run.steps())
                .mapToObj(last -> what + " goes on to step " + last + ", and the run ends at step " + (run.steps() - 1)
                        + ", so the rest is not used. To use it all, give --steps " + (last + 1) + ".")
                .findFirst();
    }
}
