/** Arrays of numbers in CSV, .npy and HDF5 files. Start at {@code ArrayReader}. */
@NullMarked
package dev.bitspike.internal.io.array;

import org.jspecify.annotations.NullMarked;
