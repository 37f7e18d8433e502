package dev.bitspike.vectors;

/** Measures the {@link Strength} of the rows that it is shown. */
interface Scorer {
    /** More rows than this add time and little knowledge. */
    int MOST_ROWS = 10_000;

    void add(Wires row);

    Strength strength();
}
