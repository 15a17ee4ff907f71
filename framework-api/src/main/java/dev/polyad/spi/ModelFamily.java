package dev.polyad.spi;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A kind of model: how its rank is read, how it is stored and shown, and how it is judged. */
public interface ModelFamily extends Plugin {
    /**
     * The metric that a fit has where other models fit the observed cells as well, but differ in the gaps.
     *
     * @since 1.1
     */
    String OPEN_IN_GAPS = "gapsLeaveModelOpen";
    /**
     * Checks a request against the data before any work: the rank, and that a given start has this rank.
     *
     * @throws InvalidInputException naming what does not fit
     */
    void check(Shape shape, FitRequest<?> request, Parameters parameters);

    /** The model as named arrays. */
    Map<String, DenseTensor> toArrays(Model model);

    /**
     * The inverse of {@link #toArrays}.
     *
     * @throws InvalidInputException if an array is absent, not finite or of the wrong shape
     */
    Model fromArrays(Map<String, DenseTensor> arrays);

    /**
     * Readies the user's data, before {@link #check}: screening, rearranging, or turning uncertainties into weights.
     * Uncertainties that are left become weights 1/u². Remarks go in the returned dataset's findings.
     */
    default Dataset prepare(Dataset data, Parameters parameters) {
        return data;
    }

    /** Puts the best model in canonical form, without changing its tensor, and adds the family's findings to the context. */
    default Model finish(Model model, FitContext context) {
        return model;
    }

    /** The model's factors as a CP model, if it has such a form, so that its error can be taken on the backend. */
    default Optional<CpModel> asCp(Model model) {
        return model instanceof CpModel cp ? Optional.of(cp) : Optional.empty();
    }

    /** The model as labelled tables for reports and exports; by default, each of its arrays that is a matrix or a vector. */
    default List<Table> tables(Model model, List<Axis> axes) {
        List<Table> tables = new ArrayList<>();
        toArrays(model).forEach((name, array) -> {
            int rows = array.shape().size(0);
            if (array.shape().order() <= 2) {
                int mode =
                        name.matches("factor_\\d{1,2}(_.*)?") ? Integer.parseInt(name.split("_", -1)[1]) : axes.size();
                Table table = Table.titled(name).inSection("Loadings");
                table = mode < axes.size() && rows == model.shape().size(mode)
                        ? table.column(axes.get(mode), mode, rows).as(Table.View.LINES, "loading")
                        : table.column(
                                "row",
                                IntStream.rangeClosed(1, rows).asDoubleStream().toArray());
                double[] values = array.toArray();
                tables.add(table.columns("component", Matrix.wrap(rows, values.length / rows, values)));
            }
        });
        return tables;
    }

    /** See {@link Polyad#diagnose}. */
    default Findings diagnose(Polyad polyad, FitResult<?> result) {
        return Findings.none();
    }

    /** See {@link Polyad#scanRanks}. By default Polyad runs the scan, by {@link #rankRules}. */
    default Findings scanRanks(Polyad polyad, Dataset data, FitRequest<?> request, int maxRank) {
        return polyad.scanRanksByRules(data, request, maxRank);
    }

    /**
     * What Polyad needs to scan the ranks of this family.
     *
     * @param data as {@link #prepare} has left them, with any uncertainties turned into weights
     * @throws InvalidInputException by default, since a family need not have a scan; or for a request that it refuses
     * @since 1.1
     */
    default RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        throw new InvalidInputException("the family " + id() + " has no rank scan");
    }

    /** See {@link Polyad#compare}. The shapes are equal. */
    default Findings compare(Model first, Model second) {
        throw new InvalidInputException("models of the family " + id() + " cannot be compared");
    }
}
