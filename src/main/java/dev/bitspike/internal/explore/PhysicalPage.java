package dev.bitspike.internal.explore;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.arithmetic.Rounding;
import dev.bitspike.internal.io.ModelSource;
import dev.bitspike.internal.io.output.Json;
import dev.bitspike.internal.io.text.Assignment;
import dev.bitspike.internal.model.network.Network;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The page of a neuron in physical units, which the quantizer codes anew at each change. */
final class PhysicalPage implements ExplorePage {
    private static final int WARM_UP_VIEWS = 12;

    private final List<Preset> presets = new ArrayList<>();

    /** The model, if there is one, is the first preset. */
    PhysicalPage(Optional<Network> model) {
        model.ifPresent(network -> presets.add(Preset.of("your model", network)));
        // The plain example's first neuron is silent, and a page should open on one that fires.
        Preset.EXAMPLES.forEach(name -> presets.add(Preset.of(
                name,
                ModelSource.open("example:" + name)
                        .network(
                                name.equals("lif")
                                        ? List.of(new Assignment("populations.cell.neuron.current", "230 pA"))
                                        : List.of(),
                                note -> {}))));
        try {
            Views.trace(ControlState.of(Map.of(), presets));
        } catch (FieldError refused) {
            throw new BadInput(model.orElseThrow().name() + ": its " + refused.field() + " is beyond the page's knobs. "
                    + refused.getMessage());
        }
    }

    @Override
    public String html() {
        return "explore.html";
    }

    @Override
    public List<String> scripts() {
        return List.of("plots.js", "explore.js");
    }

    @Override
    public Optional<Reply> answer(String path, Map<String, String> query) {
        Supplier<ControlState> setup = () -> ControlState.of(query, presets);
        return Optional.ofNullable(
                switch (path) {
                    case "/controls" -> Reply.json(200, controls());
                    case "/trace" -> Reply.json(200, Views.trace(setup.get()));
                    case "/curve" -> Reply.json(200, Views.curve(setup.get()));
                    case "/step" ->
                        Reply.json(200, Views.step(setup.get(), ExplorePage.step(query, ControlState.STEPS)));
                    case "/model.yaml" -> Reply.yaml(setup.get().yaml());
                    case "/vectors.zip" -> new Reply(200, "application/zip", Views.vectors(setup.get()));
                    default -> null;
                });
    }

    @Override
    public void warmUp() {
        for (int k = 0; k < WARM_UP_VIEWS; k++) {
            ControlState setup =
                    ControlState.of(Map.of("preset", Preset.EXAMPLES.get(k % 3), "current", "300"), presets);
            Views.trace(setup);
            Views.curve(setup);
        }
    }

    private String controls() {
        return Json.compact(json -> json.objects("knobs", List.of(Knob.values()), (out, knob) -> knob.describe(out))
                .objects(
                        "presets",
                        presets,
                        (out, preset) -> out.put("name", preset.name())
                                .put("note", preset.note())
                                .object(
                                        "values",
                                        values -> preset.values()
                                                .forEach((knob, value) -> values.put(knob.key(), value.doubleValue()))))
                .object(
                        "choices",
                        choices -> choices.strings("drive", Names.keys(ControlState.Drive.class))
                                .strings("rounding", Names.keys(Rounding.class))
                                .strings("overflow", ControlState.OVERFLOWS))
                .put("overflow", Names.key(Arithmetic.LOIHI.vOverflow())));
    }
}
