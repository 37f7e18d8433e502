/** Checks a device's log against a model, and searches the settings for why they differ. Start at {@code RunCheck}. */
@NullMarked
package dev.bitspike.internal.verify.settings;

import org.jspecify.annotations.NullMarked;
