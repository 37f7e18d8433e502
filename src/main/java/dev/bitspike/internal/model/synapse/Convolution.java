package dev.bitspike.internal.model.synapse;

import dev.bitspike.internal.model.Shape;
import dev.bitspike.internal.support.BadInput;
import dev.bitspike.internal.support.Limits;

/**
 * A two-dimensional cross-correlation, as PyTorch's. Slots run by input channel, kernel row, kernel column and then output channel within the group, so that what one spike adds at one place lies together.
 */
public record Convolution(Shape in, int outChannels, int groups, Axis rows, Axis columns) implements Wiring {
    /** The geometry along one side. */
    public record Axis(int kernel, int stride, int padding, int dilation) {
        public static final Axis POINT = new Axis(1, 1, 0, 1);

        public Axis {
            if (kernel < 1 || stride < 1 || padding < 0 || dilation < 1) {
                throw new BadInput("kernel " + kernel + ", stride " + stride + ", padding " + padding + " and dilation "
                        + dilation + " make no convolution. Padding starts at 0, and the others at 1.");
            }
        }

        public int outputs(int inputs) {
            return (int) Math.max(
                    0,
                    Math.min(
                            Integer.MAX_VALUE,
                            Math.floorDiv(inputs + 2L * padding - (long) dilation * (kernel - 1) - 1, stride) + 1));
        }

        /** The output that an input reaches through a tap of the kernel; negative if none. */
        public int reached(int input, int tap, int outputs) {
            long offset = (long) input + padding - (long) tap * dilation;
            return offset >= 0 && offset % stride == 0 && offset / stride < outputs ? (int) (offset / stride) : -1;
        }
    }

    public Convolution {
        if (groups < 1 || in.channels() % groups != 0 || outChannels % groups != 0) {
            throw new BadInput(groups + " groups do not divide " + in.channels() + " input and " + outChannels
                    + " output channels. Choose a number that divides both.");
        }
        if (rows.outputs(in.rows()) == 0 || columns.outputs(in.columns()) == 0) {
            throw new BadInput("the " + rows.kernel() + " x " + columns.kernel() + " kernel is larger than its " + in
                    + " input. Add padding or shrink the kernel.");
        }
        Limits.require(
                "weights in one kernel",
                (double) in.channels() * rows.kernel() * columns.kernel() * outChannels / groups,
                Limits.ARRAY_ELEMENTS);
    }

    public Shape out() {
        return new Shape(outChannels, rows.outputs(in.rows()), columns.outputs(in.columns()));
    }

    public int outPerGroup() {
        return outChannels / groups;
    }

    public int inPerGroup() {
        return in.channels() / groups;
    }

    /** The first output channel that an input channel feeds. */
    public int firstOut(int inChannel) {
        return inChannel / inPerGroup() * outPerGroup();
    }

    /** The slot of a tap for {@link #firstOut}; those of the group's other output channels follow it. */
    public int slot(int inChannel, int row, int column) {
        return ((inChannel * rows.kernel() + row) * columns.kernel() + column) * outPerGroup();
    }

    public int inChannelOf(int slot) {
        return slot / outPerGroup() / columns.kernel() / rows.kernel();
    }

    public int outChannelOf(int slot) {
        return firstOut(inChannelOf(slot)) + slot % outPerGroup();
    }

    /** A slot's index in a kernel array of shape out x (in / groups) x rows x columns, as files hold it. */
    public int fileIndex(int slot) {
        int taps = rows.kernel() * columns.kernel();
        return (outChannelOf(slot) * inPerGroup() + inChannelOf(slot) % inPerGroup()) * taps
                + slot / outPerGroup() % taps;
    }

    @Override
    public int sources() {
        return in.size();
    }

    @Override
    public int targets() {
        return out().size();
    }

    @Override
    public int slots() {
        return slot(in.channels(), 0, 0);
    }

    @Override
    public void forEachFrom(int pre, Visitor visitor) {
        Shape out = out();
        int channel = pre / in.area();
        for (int row = 0; row < rows.kernel(); row++) {
            int y = rows.reached(pre % in.area() / in.columns(), row, out.rows());
            for (int column = 0; y >= 0 && column < columns.kernel(); column++) {
                int x = columns.reached(pre % in.columns(), column, out.columns());
                int first = firstOut(channel) * out.area() + y * out.columns() + x;
                int slot = slot(channel, row, column);
                for (int k = 0, count = x < 0 ? 0 : outPerGroup(); k < count; k++) {
                    visitor.synapse(pre, first + k * out.area(), slot + k);
                }
            }
        }
    }
}
