package dev.bitspike.internal.hdl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Exit;
import dev.bitspike.Needs;
import dev.bitspike.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class PosixChecksumTest {
    @Test
    void theLineIsWhatCksumPrints(@TempDir Path folder) throws IOException {
        for (String text :
                List.of("", "a", "x".repeat(255), "x".repeat(256), "\u00b5s\r\n\0", "wire;\n".repeat(20_000))) {
            Files.writeString(folder.resolve("a b.v"), text);
            assertThat(PosixChecksum.line("a b.v", text))
                    .isEqualTo(Exit.of(folder, Needs.tool("cksum").toString(), "a b.v")
                            .expect(0)
                            .out());
        }
    }
}
