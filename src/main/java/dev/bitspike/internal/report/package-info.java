/** Results to text, JSON, CSV and HTML. */
@NullMarked
package dev.bitspike.internal.report;

import org.jspecify.annotations.NullMarked;
