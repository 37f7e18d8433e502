package dev.bitspike.internal.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bitspike.Exit;
import dev.bitspike.internal.io.rulefile.BuiltInRules;
import dev.bitspike.internal.io.rulefile.RuleReader;
import dev.bitspike.internal.rule.Netlist;
import dev.bitspike.internal.rule.Port;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RulePageTest {
    private static final String RULE = """
            inputs: {input: s8}
            registers: {level: u8 = 100}
            constants: {leak: 1}
            state: {v: u8}
            step: |
              x = v - (v >> leak) + input
              spike = x >= level
              v' = spike ? 0 : x
            """;

    private final RulePage page = new RulePage(RuleReader.parse("n.yaml", RULE), Map.of());

    private static JsonNode get(RulePage page, String path, Map<String, String> query) {
        return new Exit(0, new String(page.answer(path, query).orElseThrow().body(), StandardCharsets.UTF_8), "")
                .json();
    }

    /** With 3 a step and half lost, the integers go 3, 5, 6 and fire, while float goes 3, 4.5, 5.25 and never reaches 6. */
    @Test
    void theKnobsDriveBothEnginesAndTheWorkedStep() {
        Map<String, String> query = Map.of("knob-input", "3", "knob-level", "6", "shown", "x", "step", "1");
        JsonNode view = get(page, "/trace", query);
        assertThat(view.at("/fixed/values").toString()).startsWith("[3,5,6,3,5,6,");
        assertThat(view.at("/float/values").toString()).startsWith("[3,4.5,5.25,5.625,");
        assertThat(view.at("/fixed/spikes").size()).isEqualTo(RuleRun.STEPS / 3);
        assertThat(view.get("text").asText()).contains("level: u8 = 6");
        assertThat(get(page, "/step", query).get("lines").toString()).contains("3 - (3 >> 1) + 3 = 5");
        assertThat(get(page, "/trace", Map.of("knob-input", "3", "knob-leak", "0"))
                        .at("/fixed/values/9")
                        .asInt())
                .isEqualTo(3);
    }

    @Test
    void aValueOutsideItsTypeIsRefusedAndAStateThatLeavesItsTypeEndsTheRun() {
        assertThatThrownBy(() -> get(page, "/trace", Map.of("knob-level", "256")))
                .isInstanceOf(FieldError.class)
                .hasMessageContaining("0 ... 255");
        JsonNode view = get(page, "/trace", Map.of("knob-input", "-1"));
        assertThat(view.get("stopped").asText()).contains("gives -1", "in step 0");
        assertThat(view.get("error")).hasSize(1);
    }

    @Test
    void everyBuiltInRuleOpensWithAKnobForEachRegister() {
        for (String name : BuiltInRules.NAMES) {
            Netlist rule = BuiltInRules.open(BuiltInRules.PREFIX + name, Path::of);
            RulePage own = new RulePage(rule, Map.of());
            assertThat(get(own, "/controls", Map.of()).get("knobs").findValuesAsText("label"))
                    .containsAll(rule.rule().ports(Port.Role.REGISTER).stream()
                            .map(Port::name)
                            .toList());
            assertThat(get(own, "/trace", Map.of("drive", "noise")).get("error"))
                    .as(name)
                    .hasSize(RuleRun.STEPS);
        }
    }
}
