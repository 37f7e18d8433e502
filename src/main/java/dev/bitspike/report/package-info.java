/** Results to text, JSON, CSV and HTML. */
@NullMarked
package dev.bitspike.report;

import org.jspecify.annotations.NullMarked;
