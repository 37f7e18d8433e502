package dev.bitspike.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.internal.support.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fuzzer's seeds, which must be read, and its findings, which must be read or refused. */
class FuzzCorpusTest {
    static List<Path> inputs() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/fuzz"))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("inputs")
    void neverCrashes(Path file) throws IOException {
        byte[] input = Files.readAllBytes(file);
        Throwable thrown = org.assertj.core.api.Assertions.catchThrowable(
                () -> ParserFuzzer.read((char) input[0], Arrays.copyOfRange(input, 1, input.length)));
        boolean mayBeRefused = file.getFileName().toString().startsWith("finding");
        assertThat(thrown)
                .matches(
                        outcome -> outcome == null || (mayBeRefused && outcome instanceof BadInput),
                        "a result, or for a finding a refusal");
    }
}
