package dev.polyad.core.internal.loss;

/** Some cells of one slice, with what multiplies that slice's row of its factor in each. For one thread. */
final class Chunk {
    /** Few enough to stay in the cache. */
    static final int CAPACITY = 512;

    final int rank;
    final double[] data = new double[CAPACITY];
    final double[] weights = new double[CAPACITY];

    /** For each cell a row: the product of the other factors' rows. */
    final double[] products;

    int count;

    Chunk(int rank) {
        this.rank = rank;
        products = new double[CAPACITY * rank];
    }

    /** Adds a cell whose product is that of two rows. */
    void add(double value, double weight, double[] first, int firstAt, double[] second, int secondAt) {
        for (int r = 0, at = count * rank; r < rank; r++) {
            products[at + r] = first[firstAt + r] * second[secondAt + r];
        }
        data[count] = value;
        weights[count++] = weight;
    }
}
