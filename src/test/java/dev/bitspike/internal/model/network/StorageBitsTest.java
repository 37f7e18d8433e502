package dev.bitspike.internal.model.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.arithmetic.Arithmetic;
import dev.bitspike.internal.hdl.VectorColumn;
import dev.bitspike.internal.verify.unit.LoihiUnit;
import dev.bitspike.internal.verify.unit.UnitUnderTest;
import org.junit.jupiter.api.Test;

class StorageBitsTest {
    @Test
    void extensionMemoryIsCountedAtTheWidthsOfItsPorts() {
        UnitUnderTest subject = LoihiUnit.of(Arithmetic.LOIHI, 2);
        assertThat(StorageBits.ofExtension(2))
                .isEqualTo(subject.columns().stream()
                        .filter(field -> field.name().matches("exp_.*|noise_gain|c\\d_(?!input$|state_next).*"))
                        .mapToInt(VectorColumn::bits)
                        .sum())
                .isEqualTo(94 + 2 * 166);
    }
}
