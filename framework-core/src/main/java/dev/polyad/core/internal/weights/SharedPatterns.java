package dev.polyad.core.internal.weights;

import dev.polyad.core.internal.dense.CellSet;
import dev.polyad.core.internal.dense.Observations;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Weights as a few patterns, each shared by some slices of one mode, less a list of further gaps.
 *
 * @param exceptions the gaps that the patterns do not have
 */
public record SharedPatterns(List<SlicePattern> patterns, CellSet exceptions) {
    private static final int MOST_PATTERNS = 16;

    /** The patterns may always take this many values, and beyond that a share of the tensor's. */
    private static final long PATTERN_VALUES_ALWAYS_ALLOWED = 1 << 20;

    private static final int CELLS_PER_PATTERN_VALUE = 8;

    /** A slice that differs from every pattern in more than this share of its cells gets one of its own. */
    private static final double MOST_DIFFERING_SHARE = 0.02;

    /** Large slices are first compared in this many cells, which shows scattered gaps at little cost. */
    private static final int SAMPLED_CELLS = 2048;

    /** The mode along which they are shared. */
    public int mode() {
        return patterns.get(0).mode();
    }

    /** Each cell's largest weight in any pattern. */
    public DenseTensor union() {
        DenseTensor union = patterns.get(0).weights().copy();
        for (SlicePattern pattern : patterns) {
            for (long cell = 0; cell < union.shape().cells(); cell++) {
                union.setFlat(
                        cell, Math.max(union.getFlat(cell), pattern.weights().getFlat(cell)));
            }
        }
        return union;
    }

    /** The patterns along one mode, unless products with them would take more than a given work. */
    static Optional<SharedPatterns> along(int mode, Observations data, double workLimit) {
        Slices slices = new Slices(data.shape(), mode);
        long room = Math.max(PATTERN_VALUES_ALWAYS_ALLOWED, data.shape().cells() / CELLS_PER_PATTERN_VALUE)
                / slices.cells();
        int most = (int)
                Math.min(Math.min(MOST_PATTERNS, room), Math.max(1, data.shape().size(mode) / 4));
        if (most < 1
                || data.shape().size(mode) < 2
                || slices.cells() > Integer.MAX_VALUE / 2
                || work(slices, 1, 0) >= workLimit) {
            return Optional.empty();
        }
        return (data.weights() == null ? ofGaps(slices, data.gaps(), most, workLimit) : ofWeights(slices, data))
                .filter(found -> found.work(data.shape()) < workLimit);
    }

    double work(Shape shape) {
        return work(new Slices(shape, mode()), patterns.size(), exceptions.count());
    }

    private static double work(Slices slices, int patterns, long exceptions) {
        return patterns * DenseTerm.work(slices.cells(), WeightOperator.TYPICAL_COLUMNS)
                + ListedCells.work(slices.shape, exceptions, WeightOperator.TYPICAL_COLUMNS);
    }

    /** Each slice joins the nearest group, whose pattern keeps the gaps that all its slices have. */
    private static Optional<SharedPatterns> ofGaps(Slices slices, CellSet gaps, int most, double workLimit) {
        if (slices.cells() > SAMPLED_CELLS && !slices.lookAlike(gaps, most)) {
            return Optional.empty();
        }
        List<BitSet> common = new ArrayList<>();
        List<List<Integer>> members = new ArrayList<>();
        int size = slices.shape.size(slices.mode);
        long differences = 0;
        for (int slice = 0; slice < size; slice++) {
            BitSet own = slices.read(gaps, slice);
            int[] distances =
                    common.stream().mapToInt(pattern -> distance(pattern, own)).toArray();
            int nearest = IntStream.range(0, distances.length)
                    .reduce((a, b) -> distances[b] < distances[a] ? b : a)
                    .orElse(-1);
            if (nearest < 0 || (common.size() < most && distances[nearest] > MOST_DIFFERING_SHARE * slices.cells())) {
                common.add(own);
                members.add(new ArrayList<>(List.of(slice)));
            } else {
                differences += distances[nearest];
                common.get(nearest).and(own);
                members.get(nearest).add(slice);
            }
            // With scattered gaps the patterns soon run out, so the attempt ends a few slices later.
            long expected = slice < most + 2 ? differences : differences * (size - most) / (slice + 1 - most);
            if (work(slices, common.size(), expected) > 2 * workLimit) {
                return Optional.empty();
            }
        }
        List<SlicePattern> patterns = new ArrayList<>();
        CellSet exceptions = new CellSet(gaps.size());
        for (int p = 0; p < common.size(); p++) {
            DenseTensor weights = slices.zeros().map(zero -> 1);
            common.get(p).stream().forEach(cell -> weights.setFlat(cell, 0));
            int[] group = members.get(p).stream().mapToInt(slice -> slice).toArray();
            patterns.add(new SlicePattern(slices.mode, group, weights));
            for (int i = 0; i < group.length && differences > 0; i++) {
                int slice = group[i];
                BitSet further = slices.read(gaps, slice);
                further.andNot(common.get(p));
                further.stream().forEach(cell -> exceptions.add(slices.position(slice, cell), 1));
            }
        }
        return Optional.of(new SharedPatterns(patterns, exceptions));
    }

    private static int distance(BitSet a, BitSet b) {
        BitSet either = (BitSet) a.clone();
        either.xor(b);
        return either.cardinality();
    }

    /** One pattern, if every slice has the same weights wherever it is observed. */
    private static Optional<SharedPatterns> ofWeights(Slices slices, Observations data) {
        int size = slices.shape.size(slices.mode);
        DenseTensor pattern = slices.zeros();
        for (int slice = 0; slice < size; slice++) {
            for (int cell = 0; cell < slices.cells(); cell++) {
                double weight = data.weight(slices.position(slice, cell));
                if (pattern.getFlat(cell) == 0) {
                    pattern.setFlat(cell, weight);
                } else if (weight != 0 && weight != pattern.getFlat(cell)) {
                    return Optional.empty();
                }
            }
        }
        CellSet gaps = data.gaps();
        CellSet exceptions = new CellSet(gaps.size());
        for (long gap = gaps.next(0); gap < gaps.size(); gap = gaps.next(gap + 1)) {
            exceptions.add(gap, pattern.getFlat(slices.cell(gap)) == 0 ? 0 : 1);
        }
        SlicePattern all =
                new SlicePattern(slices.mode, IntStream.range(0, size).toArray(), pattern);
        return Optional.of(new SharedPatterns(List.of(all), exceptions));
    }

    /** The weight that the patterns give to an exception. */
    double weightOfException(Shape shape, long position) {
        return patterns.size() > 1 ? 1 : patterns.get(0).weights().getFlat(new Slices(shape, mode()).cell(position));
    }

    /** The slices of one mode, each of whose cells are numbered in row-major order. */
    private static final class Slices {
        final Shape shape;
        final int mode;
        private final long outer;
        private final long inner;

        Slices(Shape shape, int mode) {
            this.shape = shape;
            this.mode = mode;
            outer = shape.cells(0, mode);
            inner = shape.cells(mode + 1, shape.order());
        }

        long cells() {
            return outer * inner;
        }

        DenseTensor zeros() {
            return DenseTensor.zeros(shape.with(mode, 1));
        }

        long position(int slice, long cell) {
            return (cell / inner * shape.size(mode) + slice) * inner + cell % inner;
        }

        long cell(long position) {
            return position / (inner * shape.size(mode)) * inner + position % inner;
        }

        /** Whether, of a few more slices than there may be patterns, any two have mostly the same gaps. */
        boolean lookAlike(CellSet gaps, int patterns) {
            long[] positions = new SplittableRandom(0)
                    .longs(SAMPLED_CELLS, 0, cells())
                    .map(cell -> position(0, cell))
                    .sorted()
                    .toArray();
            List<BitSet> seen = new ArrayList<>();
            for (int slice = 0; slice < Math.min(shape.size(mode), patterns + 2); slice++) {
                BitSet own = new BitSet(SAMPLED_CELLS);
                for (int i = 0; i < SAMPLED_CELLS; i++) {
                    own.set(i, gaps.contains(positions[i] + slice * inner));
                }
                int count = own.cardinality();
                if (seen.stream().anyMatch(other -> distance(other, own) <= Math.min(count, SAMPLED_CELLS - count))) {
                    return true;
                }
                seen.add(own);
            }
            return false;
        }

        BitSet read(CellSet set, int slice) {
            CellSet own = new CellSet(cells());
            long step = inner * shape.size(mode);
            for (long o = 0, first = slice * inner; o < outer; o++, first += step) {
                for (long i = 0; i < inner; i += Long.SIZE) {
                    own.add(o * inner + i, set.bits(first + i, inner - i));
                }
            }
            return own.toBitSet();
        }
    }
}
