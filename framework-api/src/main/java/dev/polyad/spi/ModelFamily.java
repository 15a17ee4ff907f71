package dev.polyad.spi;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** A kind of model: how its rank is read, how it is stored and shown, and how it is judged. */
public interface ModelFamily extends Plugin {
    /**
     * The metric that a fit has where other models fit the observed cells as well, but differ in the gaps.
     *
     * @since 1.1
     */
    String OPEN_IN_GAPS = "gapsLeaveModelOpen";
    /**
     * {@return its name for readers, which fits before the word "model", such as {@code CP (PARAFAC)}; by default the id}
     *
     * @since 1.1
     */
    default String title() {
        return id();
    }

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

    /**
     * Shows a model as labelled tables, for reports and exports. By default each array is a table of its own name. One
     * called {@code factor_N} or {@code factor_N_...} is drawn along mode N, whichever of its dimensions runs that way.
     *
     * @param model one of this family
     * @param axes one for each mode
     * @return the tables, in the order to show them
     */
    default List<Table> tables(Model model, List<Axis> axes) {
        return ArrayTables.of(toArrays(model), model.shape(), axes);
    }

    /**
     * Says how new samples are scored on a model; see {@link Polyad#project}.
     *
     * @param file the saved model, with its axes, provenance and findings
     * @param model the model in that file
     * @param mode the mode that holds the samples, if the caller has named one; it exists in the model
     * @param parameters this family's, as they were in the fit
     * @return the family's part in the scoring
     * @throws InvalidInputException by default, since a family need not allow it; or for a mode that cannot be scored
     * @since 1.1
     */
    default Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        throw new InvalidInputException("new samples cannot be scored on a model of the family " + id());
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
