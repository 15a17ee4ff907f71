package dev.polyad.complex.internal.solver;

import dev.polyad.complex.internal.model.Doubts;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Search;
import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** What the searches of the complex families share. */
abstract class ComplexSearch implements Search<TermSum> {
    final List<int[]> ranks;

    ComplexSearch(List<int[]> ranks) {
        this.ranks = ranks;
    }

    @Override
    public Class<TermSum> modelType() {
        return TermSum.class;
    }

    /** The real and the imaginary parts of the columns span twice as many real dimensions, which the real compressor can find. */
    @Override
    public Optional<Subspaces<TermSum>> subspaces(FitContext context) {
        return Optional.of(new Subspaces<>() {
            @Override
            public int dimension(int mode) {
                return 2
                        * (mode == ranks.get(0).length
                                ? 1
                                : ranks.stream().mapToInt(sizes -> sizes[mode]).sum());
            }

            @Override
            public TermSum mapFactors(TermSum model, BiFunction<Integer, Matrix, Matrix> map) {
                return model.mapped(map);
            }
        });
    }

    /** A squared size as a share of the residual, with both weighted as the data are. */
    static double overResidual(double squaredSize, FitContext context, double error) {
        double norm = Doubts.normOfData(context.operator());
        return Math.max(0, squaredSize) / (norm * norm * error * error);
    }
}
