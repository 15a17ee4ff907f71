package dev.polyad.btd;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.Planted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.function.Executable;

/** Planted block terms, and a Polyad to fit them with. */
final class Problems {
    static final Polyad POLYAD = Polyad.load();

    private Problems() {}

    static BlockTermModel planted(long seed, String shape, String ranks, boolean nonnegative) {
        Planted random = Planted.seed(seed);
        int[] sizes = Rank.parse(shape).terms()[0];
        List<TuckerModel> terms = new ArrayList<>();
        for (int[] rank : Rank.parse(ranks).terms()) {
            Matrix[] factors = new Matrix[3];
            Arrays.setAll(
                    factors, m -> nonnegative ? random.uniform(sizes[m], rank[m]) : random.normal(sizes[m], rank[m]));
            DenseTensor core =
                    nonnegative ? Matrix.identity(rank[0]).asTensor().reshape(Shape.of(rank)) : random.tensor(rank);
            terms.add(TuckerModel.of(core, factors));
        }
        return BlockTermModel.of(terms);
    }

    static FitResult<BlockTermModel> fit(Tensor tensor, FitRequest<BlockTermModel> request) {
        return POLYAD.fit(Dataset.of(tensor), request);
    }

    /** The relative error, cell by cell. */
    static double error(DenseTensor data, Model model) {
        Matrix difference = Tensors.unfold(model.reconstruct(), 0);
        difference.add(-1, Tensors.unfold(data, 0));
        return Math.sqrt(difference.dot(difference)) / Tensors.norm(data);
    }

    static double worstMatch(BlockTermModel first, BlockTermModel second) {
        return POLYAD.compare("btd", first, second).metric("worstMatch");
    }

    static void assertRefused(String phrase, Executable call) {
        String message = assertThrows(InvalidInputException.class, call).getMessage();
        assertTrue(message.contains(phrase), message);
    }
}
