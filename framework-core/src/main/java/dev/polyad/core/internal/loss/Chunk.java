package dev.polyad.core.internal.loss;

/** Some cells of one slice, with what multiplies that slice's row of its factor in each. For one thread. */
final class Chunk {
    /** The products of a chunk, and their weighted copy, stay in the second-level cache. */
    private static final int MOST_PRODUCTS = 1 << 14;

    final int rank;
    final int capacity;
    final double[] data;
    final double[] weights;

    /** For each cell a row: the product of the other factors' rows. */
    final double[] products;

    int count;

    /** With room for the longest slice, if the cache has that. */
    Chunk(int rank, long longestSlice) {
        this.rank = rank;
        capacity = (int) Math.max(1, Math.min(longestSlice, MOST_PRODUCTS / rank));
        data = new double[capacity];
        weights = new double[capacity];
        products = new double[capacity * rank];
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
