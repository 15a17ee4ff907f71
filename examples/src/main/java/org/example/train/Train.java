package org.example.train;

import java.util.ArrayList;
import dev.polyad.tensor.DenseTensor;
import java.util.stream.IntStream;
import java.util.List;
import dev.polyad.tensor.Matrix;
import dev.polyad.model.Model;
import java.util.Random;
import dev.polyad.tensor.Shape;
import java.util.SplittableRandom;
import dev.polyad.tensor.Tensors;

/** A tensor train (Oseledets 2011): a cell is a product of one matrix from each core, and core k is bond × size × bond. */
public record Train(List<DenseTensor> cores) implements Model {
    /** The bond before a mode, which is never more than the cells on either side of it. */
    static int bond(Shape shape, int rank, int mode) {
        return (int) Math.min(rank, Math.min(shape.cells(0, mode), shape.cells(mode, shape.order())));
    }

    /** A train of normal random numbers. */
    static Train random(Shape shape, int rank, long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        return new Train(IntStream.range(0, shape.order())
                .mapToObj(mode -> DenseTensor.zeros(Shape.of(bond(shape, rank, mode), shape.size(mode), bond(shape, rank, mode + 1))).map(zero -> random.nextGaussian()))
                .toList());
    }

    /** The product of the cores before a mode, as cells × bond. */
    Matrix left(int mode) {
        Matrix product = Matrix.identity(1);
        for (DenseTensor core : cores.subList(0, mode)) {
            double[] values = Tensors.modeProduct(core, 0, product).toArray();
            product = Matrix.wrap(values.length / core.shape().size(2), core.shape().size(2), values);
        }
        return product;
    }

    /** The product of the cores after a mode, as cells × bond. */
    Matrix right(int mode) {
        Matrix product = Matrix.identity(1);
        for (int k = cores.size() - 1; k > mode; k--) {
            double[] values = Tensors.modeProduct(cores.get(k), 2, product).toArray();
            int bond = cores.get(k).shape().size(0);
            product = Matrix.wrap(bond, values.length / bond, values).transpose();
        }
        return product;
    }

    Train with(int mode, DenseTensor core) {
        List<DenseTensor> changed = new ArrayList<>(cores);
        changed.set(mode, core);
        return new Train(changed);
    }

    @Override
    public Shape shape() {
        return Shape.of(cores.stream().mapToInt(core -> core.shape().size(1)).toArray());
    }

    @Override
    public DenseTensor reconstruct(int from, int to) {
        Train part = with(0, Tensors.select(cores.get(0), 1, IntStream.range(from, to).toArray()));
        return DenseTensor.wrap(part.shape(), part.left(cores.size()).data());
    }

    @Override
    public Train scaled(double factor) {
        return with(0, cores.get(0).map(value -> value * factor));
    }
}
