package dev.bitspike.formats;

import dev.bitspike.model.Network;
import java.util.function.Consumer;

final class NirReader {
    static Node tree(Node file) {
        throw file.error("NIR graphs cannot be read yet.");
    }

    static Network read(String name, Node tree, Consumer<String> notes) {
        throw tree.error("NIR graphs cannot be read yet.");
    }
}
