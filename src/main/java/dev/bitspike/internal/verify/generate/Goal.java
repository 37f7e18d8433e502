package dev.bitspike.internal.verify.generate;

/** A bin to hit or a mutant to kill, as a search sees it. */
public interface Goal {
    /** What to solve for. It may differ each time, since a mutant's hint need not be enough. */
    Aim aim();

    boolean isMetBy(long[] step);
}
