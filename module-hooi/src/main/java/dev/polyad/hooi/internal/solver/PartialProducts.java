package dev.polyad.hooi.internal.solver;

import dev.polyad.hooi.internal.svd.Unfolding;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/**
 * Projects a dense or filled tensor on the factors of all modes but one, and keeps the partial products. The factor that changed
 * last is applied first, as it stays valid longest, so a sweep over N modes reads the tensor N / (N − 1) times (the
 * multi-sweep dimension tree of Ma and Solomonik 2021).
 */
final class PartialProducts {
    private record Product(int mode, Matrix factor, DenseTensor result) {}

    private final Tensor tensor;
    private final Parallel parallel;
    private final List<Product> chain = new ArrayList<>();

    PartialProducts(Tensor tensor, Parallel parallel) {
        this.tensor = tensor;
        this.parallel = parallel;
    }

    /** The projection in the given modes, in that order unless a kept product has the very same factor objects. */
    Tensor project(List<Integer> modes, Matrix[] factors) {
        List<Integer> pending = new ArrayList<>(modes);
        int valid = 0;
        while (valid < chain.size()
                && chain.get(valid).factor.equals(factors[chain.get(valid).mode])
                && pending.remove(Integer.valueOf(chain.get(valid).mode))) {
            valid++;
        }
        chain.subList(valid, chain.size()).clear();
        Tensor result = valid == 0 ? tensor : chain.get(valid - 1).result;
        for (int mode : pending) {
            result = Unfolding.of(result, mode, parallel).project(factors[mode]);
            chain.add(new Product(mode, factors[mode], result.toDense()));
        }
        return result;
    }
}
