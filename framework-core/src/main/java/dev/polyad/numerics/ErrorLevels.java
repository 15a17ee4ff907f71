package dev.polyad.numerics;

/**
 * The relative errors, ‖X − model‖ / ‖X‖, below which a fit counts as exact for one purpose or another.
 *
 * @since 1.1
 */
public final class ErrorLevels {
    /** Only rounding is left, so no iteration can gain. */
    public static final double ROUNDING = 1e-14;

    /** The fit is perfect: no other start, and no repair, has anything left to find. */
    public static final double PERFECT = 1e-10;

    /** A solver that works with squares cannot tell this from 0, so no further component can lower the error. */
    public static final double NEGLIGIBLE = 1e-7;

    private ErrorLevels() {}
}
