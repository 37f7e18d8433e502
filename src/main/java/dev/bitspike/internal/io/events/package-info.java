/** Stimulus files. Start at {@code StimulusFiles}. */
@NullMarked
package dev.bitspike.internal.io.events;

import org.jspecify.annotations.NullMarked;
