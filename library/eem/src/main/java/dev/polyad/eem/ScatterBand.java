package dev.polyad.eem;

import java.util.Locale;

/** The cells near one line of scatter, from so many nanometres of emission below it to so many above. */
public record ScatterBand(Kind kind, double below, double above) {
    /** The Raman shift of water's O-H stretch, 3400 per centimetre, per nanometre. */
    private static final double WATER_SHIFT = 3400e-7;

    /** The lines, each of first and of second order. */
    public enum Kind {
        RAYLEIGH1,
        RAYLEIGH2,
        RAMAN1,
        RAMAN2;

        /** Its name in options. */
        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }

        boolean isRaman() {
            return this == RAMAN1 || this == RAMAN2;
        }

        int order() {
            return this == RAYLEIGH1 || this == RAMAN1 ? 1 : 2;
        }
    }

    /** Whether it has no width. */
    public boolean isEmpty() {
        return below + above == 0;
    }

    /** Whether a cell lies in it. */
    public boolean holds(double em, double ex) {
        double offset = em - kind.order() * (kind.isRaman() ? 1 / (1 / ex - WATER_SHIFT) : ex);
        return !isEmpty() && offset >= -below && offset <= above;
    }

    @Override
    public String toString() {
        return (kind.order() == 1 ? "first" : "second") + "-order " + (kind.isRaman() ? "Raman " : "Rayleigh ")
                + (below == above
                        ? "within " + Grid.format(below) + " nm"
                        : "from " + Grid.format(below) + " nm below to " + Grid.format(above) + " nm above");
    }
}
