package dev.polyad.core.internal.sparse;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.SparseTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * MTTKRP through one partial product for each {@link ModeGroup}: the tensor contracted with every factor outside it. It
 * serves all the group's modes until one of those factors changes, so a sweep reads the entries once for each group.
 */
final class SparseTree {
    /** A group's Khatri-Rao rows are made beforehand if they are this few, or hardly more than its factors' own rows. */
    private static final int CACHED_ROWS = 1 << 13;

    private final SparseTensor tensor;
    private final Kernel kernel;
    private final Parallel parallel;
    private final List<Product> factors = new ArrayList<>();
    private final List<Product> results = new ArrayList<>();
    private final List<Product> all = new ArrayList<>();
    private int rank;

    SparseTree(SparseTensor tensor, Kernel kernel, Parallel parallel) {
        this.tensor = tensor;
        this.kernel = kernel;
        this.parallel = parallel;
        for (int size : tensor.shape().sizes()) {
            factors.add(new Product(size, new int[0], List.of(), new double[0]));
        }
        List<ModeGroup> groups = ModeGroup.of(tensor);
        List<List<Pick>> picks = groups.stream().map(this::picksOf).toList();
        for (int own = 0; own < groups.size(); own++) {
            ModeGroup group = groups.get(own);
            List<Pick> others = new ArrayList<>();
            for (int other = 0; other < groups.size(); other++) {
                others.addAll(other == own ? List.of() : picks.get(other));
            }
            Product partial = new Product(group.size(), group.ofEntry(), others, tensor.values());
            for (int mode = group.from(); mode < group.to(); mode++) {
                results.add(group.indices().isEmpty() ? partial : withinGroup(group, partial, mode));
            }
        }
    }

    /** A table, and each term's row of it. */
    private record Pick(Product table, int[] rows) {}

    /** What an entry is multiplied by for a group's modes. */
    private List<Pick> picksOf(ModeGroup group) {
        long ownRows = IntStream.range(group.from(), group.to())
                .mapToLong(tensor.shape()::size)
                .sum();
        if (group.indices().isEmpty() || group.size() > Math.max(CACHED_ROWS, 2 * ownRows)) {
            return IntStream.range(group.from(), group.to())
                    .mapToObj(mode -> new Pick(factors.get(mode), tensor.indices(mode)))
                    .toList();
        }
        int[] each = IntStream.range(0, group.size()).toArray();
        return List.of(new Pick(new Product(group.size(), each, factorsOf(group, -1), ones(group)), group.ofEntry()));
    }

    private Product withinGroup(ModeGroup group, Product partial, int mode) {
        List<Pick> picks = new ArrayList<>(factorsOf(group, mode));
        picks.add(new Pick(partial, IntStream.range(0, group.size()).toArray()));
        return new Product(tensor.shape().size(mode), group.indices().get(mode - group.from()), picks, ones(group));
    }

    private List<Pick> factorsOf(ModeGroup group, int skipped) {
        return IntStream.range(group.from(), group.to())
                .filter(mode -> mode != skipped)
                .mapToObj(mode -> new Pick(factors.get(mode), group.indices().get(mode - group.from())))
                .toList();
    }

    private static double[] ones(ModeGroup group) {
        double[] ones = new double[group.size()];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** Writes the MTTKRP of one mode. */
    void mttkrp(int mode, Matrix[] current, Matrix result) {
        if (current.length != factors.size()) {
            throw new IllegalArgumentException(current.length + " factors for shape " + tensor.shape());
        }
        if (result.columns() != rank) {
            rank = result.columns();
            Strips widths = new Strips(kernel, 0, rank);
            for (Product product : all) {
                product.values = null;
                // The loops are then compiled while the entries are sorted.
                IntStream.range(0, widths.count())
                        .forEach(strip -> kernel.sparse()
                                .expect(product.multipliers.length, product.picks.size(), widths.width(strip)));
            }
        }
        for (int other = 0; other < current.length; other++) {
            Product factor = factors.get(other);
            if (other != mode && factor.room().load(current[other], parallel)) {
                factor.invalidateUsers();
            }
        }
        results.get(mode).upToDate().store(result, parallel);
    }

    /** A factor, which picks from nothing, or sums of products of others' rows. It takes its memory when first used. */
    private final class Product {
        final int rows;
        final int[] targets;
        final List<Pick> picks;
        final double[] multipliers;
        final List<Product> users = new ArrayList<>();

        @Nullable
        RowSums sums;

        @Nullable
        Strips values;

        boolean valid;

        Product(int rows, int[] targets, List<Pick> picks, double[] multipliers) {
            this.rows = rows;
            this.targets = targets;
            this.picks = picks;
            this.multipliers = multipliers;
            picks.forEach(pick -> pick.table.users.add(this));
            all.add(this);
        }

        RowSums sums() {
            if (sums == null) {
                sums = new RowSums(targets, rows, picks.stream().map(Pick::rows).toList(), multipliers, parallel);
            }
            return sums;
        }

        Strips room() {
            if (values == null) {
                values = multipliers.length == 0 ? new Strips(kernel, rows, rank) : sums().allocate(kernel, rank);
                valid = false;
            }
            return values;
        }

        void invalidateUsers() {
            for (Product user : users) {
                user.valid = false;
                user.invalidateUsers();
            }
        }

        Strips upToDate() {
            Strips result = room();
            if (!valid && multipliers.length > 0) {
                sums().apply(picks.stream().map(pick -> pick.table.upToDate()).toList(), result, kernel, parallel);
                valid = true;
            }
            return result;
        }
    }
}
