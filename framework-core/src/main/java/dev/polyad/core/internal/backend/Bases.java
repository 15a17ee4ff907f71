package dev.polyad.core.internal.backend;

import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Map;
import java.util.TreeMap;

/** Orthonormal bases for some modes of a tensor. The other modes keep their size. */
public record Bases(Map<Integer, Matrix> byMode) {
    /** The factor of a core's mode as one of the tensor's. */
    public Matrix expand(int mode, Matrix factor) {
        Matrix basis = byMode.get(mode);
        return basis == null ? factor : Products.multiply(basis, factor);
    }

    /** The factor of a tensor's mode, projected on the core's. */
    public Matrix reduce(int mode, Matrix factor) {
        Matrix basis = byMode.get(mode);
        return basis == null ? factor : Products.transposeMultiply(basis, factor);
    }

    /** The bases of a core that was compressed further. */
    public Bases then(Bases inner) {
        Map<Integer, Matrix> both = new TreeMap<>(byMode);
        inner.byMode.forEach((mode, basis) -> both.put(mode, expand(mode, basis)));
        return new Bases(both);
    }

    /** The shape that a core expands to. */
    Shape expand(Shape core) {
        int[] sizes = core.sizes();
        byMode.forEach((mode, basis) -> sizes[mode] = basis.rows());
        return Shape.of(sizes);
    }
}
