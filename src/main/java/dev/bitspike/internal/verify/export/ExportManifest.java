package dev.bitspike.internal.verify.export;

import dev.bitspike.internal.hdl.Manifest;
import dev.bitspike.internal.io.output.Folder;
import dev.bitspike.internal.io.text.TextFile;
import dev.bitspike.internal.support.Bits;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A folder that remembers the SHA-256 of each file, and ends with manifest.json. */
final class ExportManifest implements Folder {

    private final Folder folder;
    private final Map<String, MessageDigest> digests = new TreeMap<>();
    private final Set<String> editable = new TreeSet<>();

    ExportManifest(Folder folder) {
        this.folder = folder;
    }

    @Override
    public OutputStream open(String name) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digests.put(name, digest);
            return new DigestOutputStream(folder.open(name), digest);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void offer(String name, String text) {
        editable.add(name);
        folder.offer(name, text);
    }

    /** Call it once every other file is closed. */
    ExportResult finish(ExportResult exported, Map<String, Bench> benches) {

        Manifest.write(folder, json -> {
            exported.subject()
                    .json(json.put("bitspike", TextFile.resource("version.txt").strip()));
            exported.json(json, false);
            json.named(
                    "layouts",
                    benches.entrySet(),
                    Map.Entry::getKey,
                    (layout, bench) -> layout.put(
                                    "latency_cycles",
                                    Bits.flag(bench.getValue().sequence().isPresent()))
                            .objects(
                                    "fields",
                                    bench.getValue().columns(),
                                    (column, field) -> column.put("name", field.name())
                                            .put("port", field.port())
                                            .put("bits", field.bits())
                                            .put("signed", field.signed())));
            json.strings("editable", editable)
                    .object(
                            "sha256",
                            sums -> digests.forEach((name, digest) ->
                                    sums.put(name, HexFormat.of().formatHex(digest.digest()))));
        });
        return exported;
    }
}
