package dev.polyad.btd.internal;

import dev.polyad.model.BlockTermModel;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Block terms as four matrices of unknowns, and as the CP model that they amount to. The unknowns are each mode's
 * factors side by side, then one row with the entries of the cores; a matrix term has the identity as its core. A CP
 * factor is the stacked factor times a small block-diagonal expansion, which holds the cores in one mode and repeats
 * columns in the others. So every contraction is one that a backend offers, and no Kronecker product is formed.
 */
final class Layout {
    static final int CORES = TermRank.ORDER;

    final List<TermRank> ranks;

    /** The mode whose expansion holds the cores. */
    final int coreMode;

    /** What the model of the unknowns is multiplied by. */
    private final double unit;

    /** By mode, each term's first stacked column, and then the total. */
    private final int[][] firstColumns;

    private final int[] firstCpColumns;

    /** The expansions with zeros for the cores. */
    private final Matrix[] repeats = new Matrix[TermRank.ORDER];

    /** Where each core entry lies in the core mode's expansion. */
    private final int[] corePositions;

    Layout(List<TermRank> ranks, double unit) {
        this.ranks = ranks;
        this.unit = unit;
        coreMode = cheapestCoreMode(ranks);
        firstColumns = new int[TermRank.ORDER][ranks.size() + 1];
        firstCpColumns = new int[ranks.size() + 1];
        for (int t = 0; t < ranks.size(); t++) {
            for (int mode = 0; mode < TermRank.ORDER; mode++) {
                firstColumns[mode][t + 1] = firstColumns[mode][t] + ranks.get(t).in(mode);
            }
            firstCpColumns[t + 1] = firstCpColumns[t] + (int) ranks.get(t).rankOneTerms(coreMode);
        }
        Arrays.setAll(repeats, mode -> Matrix.zeros(width(mode), cpRank()));
        IntStream.Builder positions = IntStream.builder();
        for (int t = 0; t < ranks.size(); t++) {
            place(t, positions);
        }
        corePositions = positions.build().toArray();
    }

    private static int cheapestCoreMode(List<TermRank> ranks) {
        return Collections.min(List.of(2, 1, 0), Comparator.comparingLong(mode -> cpRank(ranks, mode)));
    }

    private static long cpRank(List<TermRank> ranks, int coreMode) {
        return ranks.stream().mapToLong(rank -> rank.rankOneTerms(coreMode)).sum();
    }

    /** The rank of the CP form of these terms. */
    static long cpRank(List<TermRank> ranks) {
        return cpRank(ranks, cheapestCoreMode(ranks));
    }

    int cpRank() {
        return firstCpColumns[ranks.size()];
    }

    private void place(int t, IntStream.Builder positions) {
        TermRank rank = ranks.get(t);
        if (rank.isMatrix()) {
            for (int l = 0; l < rank.in(rank.rowMode()); l++) {
                for (int mode = 0; mode < TermRank.ORDER; mode++) {
                    repeats[mode].set(firstColumns[mode][t] + l % rank.in(mode), firstCpColumns[t] + l, 1);
                }
            }
            return;
        }
        Shape core = rank.core();
        int next = (coreMode + 1) % TermRank.ORDER;
        int last = (coreMode + 2) % TermRank.ORDER;
        for (long cell = 0; cell < core.cells(); cell++) {
            int[] index = core.index(cell);
            int column = firstCpColumns[t] + index[next] * rank.in(last) + index[last];
            repeats[next].set(firstColumns[next][t] + index[next], column, 1);
            repeats[last].set(firstColumns[last][t] + index[last], column, 1);
            positions.add((firstColumns[coreMode][t] + index[coreMode]) * cpRank() + column);
        }
    }

    /** The number of stacked columns in a mode. */
    int width(int mode) {
        return firstColumns[mode][ranks.size()];
    }

    /** One term's stacked columns in a mode. */
    int[] columns(int mode, int term) {
        return IntStream.range(firstColumns[mode][term], firstColumns[mode][term + 1])
                .toArray();
    }

    /** One term's columns in the CP form. */
    int[] cpColumns(int term) {
        return IntStream.range(firstCpColumns[term], firstCpColumns[term + 1]).toArray();
    }

    boolean hasCores() {
        return corePositions.length > 0;
    }

    /** What a stacked factor is multiplied by to give the CP factor. */
    Matrix expansion(int mode, Matrix cores) {
        Matrix expansion = repeats[mode].copy();
        if (mode == coreMode) {
            expansion.scale(unit);
            expansion.add(1, scatter(cores));
        }
        return expansion;
    }

    /** The part of the core mode's expansion that is linear in the cores. */
    Matrix scatter(Matrix cores) {
        Matrix expansion = Matrix.zeros(width(coreMode), cpRank());
        for (int i = 0; i < corePositions.length; i++) {
            expansion.data()[corePositions[i]] = unit * cores.data()[i];
        }
        return expansion;
    }

    /** The adjoint of {@link #scatter}. */
    Matrix gather(Matrix expansion) {
        Matrix cores = Matrix.zeros(1, corePositions.length);
        Arrays.setAll(cores.data(), i -> unit * expansion.data()[corePositions[i]]);
        return cores;
    }

    Matrix[] cpFactors(Matrix[] unknowns) {
        Matrix[] factors = new Matrix[TermRank.ORDER];
        Arrays.setAll(factors, mode -> Products.multiply(unknowns[mode], expansion(mode, unknowns[CORES])));
        return factors;
    }

    /** The unknowns of a model with these ranks. */
    Matrix[] unknowns(BlockTermModel model) {
        Matrix[] unknowns = new Matrix[CORES + 1];
        Arrays.setAll(
                unknowns,
                part -> part == CORES
                        ? Matrix.zeros(1, corePositions.length)
                        : Matrix.zeros(model.shape().size(part), width(part)));
        int at = 0;
        for (int t = 0; t < ranks.size(); t++) {
            TuckerModel term = model.term(t).scaled(1 / unit);
            Matrix[] factors = ranks.get(t).isMatrix() ? Terms.absorbCore(term) : Terms.copyFactors(term);
            for (int mode = 0; mode < TermRank.ORDER; mode++) {
                for (int l = 0; l < factors[mode].columns(); l++) {
                    unknowns[mode].setColumn(firstColumns[mode][t] + l, factors[mode].column(l));
                }
            }
            if (!ranks.get(t).isMatrix()) {
                int cells = (int) term.core().shape().cells();
                term.core().read(0, unknowns[CORES].data(), at, cells);
                at += cells;
            }
        }
        return unknowns;
    }

    /** The model of some unknowns, which shares nothing with them. */
    BlockTermModel model(Matrix[] unknowns) {
        List<TuckerModel> terms = new ArrayList<>();
        int at = 0;
        for (TermRank rank : ranks) {
            Matrix[] factors = new Matrix[TermRank.ORDER];
            Arrays.setAll(factors, mode -> unknowns[mode].selectColumns(columns(mode, terms.size())));
            if (rank.isMatrix()) {
                terms.add(Terms.plain(factors));
            } else {
                int end = at + (int) rank.core().cells();
                double[] core = Arrays.copyOfRange(unknowns[CORES].data(), at, end);
                terms.add(TuckerModel.of(DenseTensor.wrap(rank.core(), core), factors));
                at = end;
            }
        }
        return BlockTermModel.of(terms).scaled(unit);
    }

    /**
     * The same model with every part of a term about equally sensitive, so that one damping suits all.
     *
     * @param keepSigns whether columns may only be scaled, not mixed
     */
    Matrix[] balanced(Matrix[] unknowns, boolean keepSigns) {
        List<TuckerModel> terms = new ArrayList<>();
        for (TuckerModel term : model(unknowns).scaled(1 / unit).terms()) {
            TuckerModel form = keepSigns ? Terms.unitColumns(term) : Terms.orthogonal(term);
            boolean isZero = !(Tensors.norm(form.core()) > 0);
            terms.add(isZero ? term : TermRank.of(term).isMatrix() ? spreadMatrix(form) : spread(form));
        }
        return unknowns(BlockTermModel.of(terms).scaled(unit));
    }

    private static TuckerModel spreadMatrix(TuckerModel term) {
        TermRank rank = TermRank.of(term);
        Matrix[] factors = Terms.copyFactors(term);
        Matrix core = Terms.coreMatrix(term);
        double length = Math.cbrt(Tensors.norm(term.core()));
        double[] roots = IntStream.range(0, core.rows())
                .mapToDouble(l -> Math.sqrt(core.get(l, l) / length))
                .toArray();
        factors[rank.vectorMode()].scale(length);
        factors[rank.rowMode()].scaleColumns(roots);
        factors[rank.columnMode()].scaleColumns(roots);
        return Terms.plain(factors);
    }

    private static TuckerModel spread(TuckerModel term) {
        double typicalRank = Math.cbrt((double) term.core().shape().cells());
        double length = Math.sqrt(Math.sqrt(Tensors.norm(term.core()) / Math.sqrt(typicalRank)));
        Matrix[] factors = Terms.copyFactors(term);
        for (Matrix factor : factors) {
            factor.scale(length);
        }
        return TuckerModel.of(term.core(), factors).scaled(1 / (length * length * length));
    }
}
