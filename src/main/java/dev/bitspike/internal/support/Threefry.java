package dev.bitspike.internal.support;

/** One stream of the counter-based generator Threefry-2x32-20: a draw depends on its place, never on earlier draws. */
public record Threefry(int key0, int key1) {
    /** The standard deviation of {@link #noise}: that of a sum of eight uniform bytes. */
    public static final double NOISE_DEVIATION = Math.sqrt(8 * (256.0 * 256 - 1) / 12);

    public static final int NOISE_MEAN = 8 * 255 / 2;

    private static final int PARITY = 0x1BD11BDA;

    /** The stream for one purpose of one named part of a model, in one sample. */
    public static Threefry of(long seed, String purpose, String name, int sample) {
        long key = new Threefry((int) seed, (int) (seed >>> 32)).bits(streamId(purpose, name), sample);
        return new Threefry((int) (key >>> 32), (int) key);
    }

    /** Two streams of one seed with the same number give the same draws. Stored results depend on this hash, so it cannot be widened. */
    public static int streamId(String purpose, String name) {
        return (purpose + ":" + name).hashCode();
    }

    /** The third word of the key schedule. */
    public int key2() {
        return PARITY ^ key0 ^ key1;
    }

    /** The two output words, the first in the upper half. */
    public long bits(int counter0, int counter1) {
        int a = key0;
        int b = key1;
        int c = key2();
        int x0 = counter0 + a;
        int x1 = counter1 + b;
        for (int group = 1; group <= 5; group++) {
            boolean odd = (group & 1) == 1;
            x0 += x1;
            x1 = Integer.rotateLeft(x1, odd ? 13 : 17) ^ x0;
            x0 += x1;
            x1 = Integer.rotateLeft(x1, odd ? 15 : 29) ^ x0;
            x0 += x1;
            x1 = Integer.rotateLeft(x1, odd ? 26 : 16) ^ x0;
            x0 += x1;
            x1 = Integer.rotateLeft(x1, odd ? 6 : 24) ^ x0;
            int used = a;
            a = b;
            b = c;
            c = used;
            x0 += a;
            x1 += b + group;
        }
        return ((long) x0 << 32) | Integer.toUnsignedLong(x1);
    }

    /** Uniform in [0, 1). */
    public double uniform(int index, int step) {
        return (double) (bits(index, step) >>> 11) * 0x1p-53;
    }

    /** Nearly normal, from -1020 to 1020: the sum of the draw's eight bytes, less its mean. */
    public int noise(int neuron, int step) {
        int sum = 0;
        for (long bits = bits(neuron, step); bits != 0; bits >>>= 8) {
            sum += (int) (bits & 0xff);
        }
        return sum - NOISE_MEAN;
    }
}
