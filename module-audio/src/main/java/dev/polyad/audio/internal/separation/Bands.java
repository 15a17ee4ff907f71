package dev.polyad.audio.internal.separation;

import java.util.Arrays;

/** The rows of the tensor: single bins where partials lie close in hertz, and bands at most 1/128 of their frequency wide above them. */
final class Bands {
    private static final int RESOLUTION = 128;

    private final int[] bandOfBin;
    private final int[] widths;

    Bands(int bins) {
        bandOfBin = new int[bins];
        int band = 0;
        for (int first = 0; first < bins; band++) {
            int end = Math.min(bins, first + Math.max(1, first / RESOLUTION));
            Arrays.fill(bandOfBin, first, end, band);
            first = end;
        }
        widths = new int[band];
        for (int each : bandOfBin) {
            widths[each]++;
        }
    }

    int count() {
        return widths.length;
    }

    int of(int bin) {
        return bandOfBin[bin];
    }

    int width(int band) {
        return widths[band];
    }
}
