package dev.polyad.report.internal.plot;

import java.util.HexFormat;
import java.util.List;

/** Colours that readers with any common colour blindness can tell apart. */
final class Colours {
    static final int EMPTY_CELL_COLOUR = 0xC8CCD0;

    /** Okabe and Ito's (2008) set, with a darker stand-in for its yellow, which is too faint for a line. */
    private static final int[] DISTINCT = {
        0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x222222, 0x999933
    };

    /** Samples of viridis (van der Walt and Smith 2015). */
    private static final int[] SEQUENTIAL = {
        0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725
    };

    /** Brewer's blue to red. */
    private static final int[] DIVERGING = {0x2166AC, 0x67A9CF, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xEF8A62, 0xB2182B};

    private Colours() {}

    /** The colour of one of several series; too many for distinct colours run from dark to light. */
    static String series(int index, int count) {
        return hex(count <= DISTINCT.length ? DISTINCT[index] : ramp(0.9 * index / (count - 1), false));
    }

    /** A dash pattern that tells neighbours apart where the colours come from a ramp. */
    static String dashes(int index, int count) {
        return count <= DISTINCT.length
                ? "none"
                : List.of("none", "6 3", "1.5 3").get(index % 3);
    }

    /** The colour at a share from 0 to 1 of a ramp. */
    static int ramp(double share, boolean diverging) {
        int[] stops = diverging ? DIVERGING : SEQUENTIAL;
        double at = Math.max(0, Math.min(1, share)) * (stops.length - 1);
        int below = Math.min(stops.length - 2, (int) at);
        int colour = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = (stops[below] >> shift) & 0xFF;
            int to = (stops[below + 1] >> shift) & 0xFF;
            colour |= (int) Math.round(from + (at - below) * (to - from)) << shift;
        }
        return colour;
    }

    static String hex(int colour) {
        return "#" + HexFormat.of().toHexDigits(colour).substring(2);
    }
}
