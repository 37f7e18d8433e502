package dev.bitspike.internal.verify.mutation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.support.Range;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueSearchTest {
    private static final Range WORD = Range.ofBits(16, true);

    @ParameterizedTest
    @CsvSource({"101, 101, 101", "777, 790, 777", "-5000, -4321, -4321", "30000, 32767, 30000", "-32768, -32768, -32768"
    })
    void itFindsTheWholeRunOfFittingValuesAndTheNearest(long least, long greatest, long nearest) {
        Range fitting = new Range(least, greatest);
        ValueSearch search = new ValueSearch(
                value -> fitting.contains(value)
                        ? ValueSearch.Probe.FITS
                        : new ValueSearch.Probe(0, value < least ? -1 : 1),
                100,
                WORD);
        assertThat(search.find(2)).contains(new ValueSearch.Found(nearest, fitting));
    }

    @Test
    void whereNothingFitsItKeepsTheValueThatCameFurthest() {
        ValueSearch search = new ValueSearch(
                value -> new ValueSearch.Probe(100_000 - Math.abs(value - 777), value < 777 ? -1 : 1), 100, WORD);
        assertThat(search.find(2)).isEmpty();
        assertThat(search.best()).isEqualTo(777);
    }
}
