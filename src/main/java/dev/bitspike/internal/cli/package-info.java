/** The commands. They parse options, call the packages below and print; they hold no logic of their own. */
@NullMarked
package dev.bitspike.internal.cli;

import org.jspecify.annotations.NullMarked;
