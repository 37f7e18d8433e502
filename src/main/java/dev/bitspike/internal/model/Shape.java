package dev.bitspike.internal.model;

import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;

/** The layout of a population or input, numbered in channel, row, column order. */
public record Shape(int channels, int rows, int columns) {
    public Shape {
        if (channels < 1 || rows < 1 || columns < 1) {
            throw new BadInput("the shape " + channels + " x " + rows + " x " + columns
                    + " is empty. Make every side at least 1.");
        }
        Limits.require("neurons in one population", (double) channels * rows * columns, Limits.POPULATION_SIZE);
    }

    public static Shape flat(int size) {
        return new Shape(size, 1, 1);
    }

    public int size() {
        return channels * rows * columns;
    }

    public int area() {
        return rows * columns;
    }

    @Override
    public String toString() {
        return channels + " x " + rows + " x " + columns;
    }
}
