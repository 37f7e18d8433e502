/** Places a model on a mesh of cores, and routes its spikes. Start at {@code Placer}. */
@NullMarked
package dev.bitspike.internal.cost.mesh;

import org.jspecify.annotations.NullMarked;
