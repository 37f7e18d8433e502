package dev.bitspike.internal.vectors;

import java.util.List;

/**
 * One folder of vectors with its bench.
 *
 * @param datapath "neuron" or "extension"
 * @param folder its place in the export: empty, or a name and a slash
 * @param unexercised what no examined update of a run does; empty for unit vectors
 * @param keptAdapters those that a user had edited, and that were left alone
 */
public record VectorSet(
        String datapath,
        String folder,
        long rows,
        Strength strength,
        List<String> unexercised,
        List<String> keptAdapters) {
    public boolean isExtension() {
        return datapath.equals(ExtensionSubject.NAME);
    }
}
