package dev.polyad.parafac2.internal;

import dev.polyad.tensor.Matrix;
import java.util.List;
import java.util.stream.IntStream;

/** Finds changes of the samples' multipliers, with a sum of 0, that make their cross products equal to first order. */
final class Equalizer {
    private final List<Matrix> compliances;
    private final Cholesky total;

    /** Takes the result of {@link #compliance} for each sample. */
    Equalizer(List<Matrix> compliances) {
        this.compliances = compliances;
        Matrix sum = Matrix.zeros(compliances.get(0).rows(), compliances.get(0).rows());
        compliances.forEach(own -> sum.add(1, own));
        total = new Cholesky(sum);
    }

    /**
     * The change of a sample's multipliers for a given fall of its cross products.
     *
     * @param curvatures about the diagonal of its rows' matrices
     * @param damping relative to the response without bounds; profiles that do not overlap have none of their own
     */
    static Matrix compliance(Response response, Matrix cross, double[] curvatures, double damping) {
        Matrix falls = response.ofCrossProducts();
        for (int r = 0; r < curvatures.length; r++) {
            for (int s = 0; s <= r; s++) {
                int at = Pairs.index(r, s);
                double free = cross.get(r, r) / curvatures[s] + cross.get(s, s) / curvatures[r];
                falls.set(at, at, falls.get(at, at) + damping * free);
            }
        }
        return new Cholesky(falls).inverse();
    }

    /** The changes that cancel what is unequal in these cross products, or in these changes of them. */
    List<Matrix> changes(List<Matrix> crossProducts) {
        int rank = crossProducts.get(0).rows();
        List<double[]> folded = crossProducts.stream().map(Pairs::fold).toList();
        double[] common = new double[Pairs.count(rank)];
        for (int k = 0; k < folded.size(); k++) {
            Vectors.add(common, 1, Vectors.times(compliances.get(k), folded.get(k)));
        }
        total.solve(common, 0);
        return IntStream.range(0, folded.size())
                .mapToObj(k -> {
                    Vectors.add(folded.get(k), -1, common);
                    return Pairs.unpack(Vectors.times(compliances.get(k), folded.get(k)), 0, rank);
                })
                .toList();
    }
}
