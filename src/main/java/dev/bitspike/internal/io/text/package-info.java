/** Text as people save it: encodings, CSV tables, and YAML as a tree that knows its places. Start at {@code Node}. */
@NullMarked
package dev.bitspike.internal.io.text;

import org.jspecify.annotations.NullMarked;
