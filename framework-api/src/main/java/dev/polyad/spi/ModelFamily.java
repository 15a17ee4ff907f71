package dev.polyad.spi;

import dev.polyad.Choice;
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
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A kind of model: how its rank is read, how it is stored and shown, and how it is judged. A fit calls {@link #prepare}
 * and {@link #check}, runs a {@link Solver}, and then calls {@link #finish}. One instance serves every fit and start at
 * once.
 *
 * @since 1.0
 */
public interface ModelFamily extends Plugin {
    /**
     * The metric that a fit has where other models fit the observed cells as well, but differ in the gaps. Its value is
     * then 1; other fits lack it.
     *
     * @since 1.1
     */
    String OPEN_IN_GAPS = "gapsLeaveModelOpen";

    /**
     * The metric that counts the missing cells, for a family that fills them as it prepares the data.
     *
     * @since 1.1
     */
    String MISSING_CELLS = "missingCells";
    /**
     * {@return its name for readers, which fits before the word "model", such as {@code CP (PARAFAC)}; by default the id}
     *
     * @since 1.1
     */
    default String title() {
        return id();
    }

    /**
     * Checks a request against the data before any work: the rank, and that a given start has this rank. It is also
     * called with the models that initializers, solvers and {@link #finish} return, each as the request's start, so it
     * must be cheap. A refusal is then reported as a fault of that plugin.
     *
     * @param shape that of the prepared data, with two or more modes
     * @param request any start in it has the right shape where the user gave it, but may be of another family
     * @param parameters this family's
     * @throws InvalidInputException naming what does not fit
     */
    void check(Shape shape, FitRequest<?> request, Parameters parameters);

    /**
     * Takes a model apart, for saving it and for the check after each start that it is finite.
     *
     * @param model one of this family
     * @return all that {@link #fromArrays} needs, by name and in the order to show it; the arrays may share the model's
     *     values
     */
    Map<String, DenseTensor> toArrays(Model model);

    /**
     * The inverse of {@link #toArrays}.
     *
     * @param arrays as read from a file, and so not to be trusted, nor to be modified
     * @return the model, which may share their values
     * @throws InvalidInputException if an array is absent, not finite or of the wrong shape
     */
    Model fromArrays(Map<String, DenseTensor> arrays);

    /**
     * Makes the file of a model, to which Polyad adds the axes, the provenance and the findings.
     *
     * @param model one of this family
     * @return by default its {@linkplain #toArrays arrays} under this family's id, in format version 1; or, for the
     *     {@linkplain #complexFormOf() complex form} of a family, as complex arrays under that family's id
     * @since 1.1
     */
    default ModelFile toFile(Model model) {
        ModelFile file =
                ModelFile.of(toArrays(model)).withFamily(complexFormOf().orElse(id()));
        return complexFormOf().isPresent() ? file.asComplex() : file;
    }

    /**
     * {@return the id of the family that this one stands in for where data or models are complex; by default nothing}
     * Such a family and its solvers see every complex tensor as the real one of its
     * {@linkplain dev.polyad.tensor.ComplexTensor#parts() parts}: the data, the shape of a model, and each of its arrays.
     * So they run on the same search and backends as any other.
     *
     * @since 1.1
     */
    default Optional<String> complexFormOf() {
        return Optional.empty();
    }

    /**
     * {@return whether a request can fit an {@link dev.polyad.tensor.IncompleteTensor} as it is, at a cost that follows its
     * observed cells; by default false} Otherwise the family gets a dense tensor with NaN in the gaps.
     *
     * @param request not yet checked; in a rank scan it may have no rank
     * @since 1.1
     */
    default boolean takesIncompleteTensors(FitRequest<?> request) {
        return false;
    }

    /**
     * Reads the data of a fit, a rank scan or a scoring, for a family whose data need not be one array. The command line
     * reads through this.
     *
     * @param reader reads a file or folder as for any family
     * @param path a file or folder, which no format need recognise
     * @param format as for {@link Polyad#read(Path, Choice)}
     * @return by default what the reader makes of it
     * @throws InvalidInputException if it cannot be read
     * @since 1.1
     */
    default Dataset read(Polyad reader, Path path, Choice format) {
        return reader.read(path, format);
    }

    /**
     * {@return whether {@link #read} takes each file of a folder, or each array of a file, for a sample; by default false} A host then offers
     * it the options of all those files' formats, and keeps its outputs from replacing them.
     *
     * @since 1.1
     */
    default boolean readsSamplesApart() {
        return false;
    }

    /**
     * Readies the user's data, before {@link #check}: screening, rearranging, or turning uncertainties into weights.
     * Uncertainties that are left become weights 1/u². Remarks go in the returned dataset's findings. It is called once
     * for a fit, and once for a whole rank scan.
     *
     * @param data not to be modified; NaN is missing
     * @param parameters this family's
     * @return the data to fit, perhaps of another shape; by default the same
     * @throws InvalidInputException for data that the family cannot fit
     */
    default Dataset prepare(Dataset data, Parameters parameters) {
        return data;
    }

    /**
     * Puts the best model in canonical form, and adds the family's findings to the context. Its tensor must not change, unless one of the family's
     * parameters asks for that. It is called once for a fit, even a cancelled one, but not by {@link FitContext#solve}.
     *
     * @param model that of the best start, in the units of the context's data
     * @param context on the whole data, with the findings of the search and of the best start in it
     * @return a finite model of the same shape and rank; by default the same one
     */
    default Model finish(Model model, FitContext context) {
        return model;
    }

    /**
     * Gives the model's factors as a CP model, if it has such a form, so that its error can be taken on the backend.
     *
     * @param model one of this family
     * @return a model of the same tensor; by default the model itself if it is a {@link CpModel}, and else nothing
     */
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
     * Rewrites what reports and exports show of a saved model, with all that its file holds at hand.
     *
     * @param file with an axis for each mode
     * @param model the model in it
     * @param tables those of {@link #tables}, followed by those that the file holds
     * @return the tables to show, in order; by default the same
     * @since 1.1
     */
    default List<Table> describe(ModelFile file, Model model, List<Table> tables) {
        return tables;
    }

    /**
     * Says how new samples are scored on a model; see {@link Polyad#project}.
     *
     * @param file the saved model, with its axes, provenance and findings
     * @param model the model in that file
     * @param mode the mode that holds the samples, counted from 0, if the caller or the file has named one; it exists
     *     in the model
     * @param parameters this family's, as they were in the fit
     * @return the family's part in the scoring
     * @throws InvalidInputException by default, since a family need not allow it; or for a mode that cannot be scored
     * @since 1.1
     */
    default Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        throw new InvalidInputException("new samples cannot be scored on a model of the family " + id());
    }

    /**
     * Runs the family's checks of a fit, for {@link Polyad#diagnose}.
     *
     * @param polyad for any further fits that the checks need
     * @param result a fit of this family that was not cancelled
     * @return what was found, to which the domains add; by default nothing
     */
    default Findings diagnose(Polyad polyad, FitResult<?> result) {
        return Findings.none();
    }

    /**
     * Scans the ranks, for {@link Polyad#scanRanks}. By default Polyad runs the scan, by {@link #rankRules}.
     *
     * @param polyad for the fits
     * @param data the user's, not yet prepared
     * @param request the settings of every fit, with no checkpoint
     * @param maxRank 1 or more
     * @return the tables and the advice, with the metrics that {@link Polyad#scanRanks} names
     * @throws InvalidInputException for data or a request that cannot be scanned
     */
    default Findings scanRanks(Polyad polyad, Dataset data, FitRequest<?> request, int maxRank) {
        return polyad.scanRanksByRules(data, request, maxRank);
    }

    /**
     * Says what Polyad needs to scan the ranks of this family. It is called once for a scan, before any fit.
     *
     * @param data as {@link #prepare} has left them, with any uncertainties turned into weights
     * @param request the settings of every fit, with no given start; {@link #check} has not seen it yet
     * @param parameters this family's
     * @param maxRank the largest rank that the user asked for
     * @return the rules for these data
     * @throws InvalidInputException by default, since a family need not have a scan; or for a request that it refuses
     * @since 1.1
     */
    default RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        throw new InvalidInputException("the family " + id() + " has no rank scan");
    }

    /**
     * Says how alike two models are, for {@link Polyad#compare}.
     *
     * @param first not to be modified; Polyad has not checked its class or its rank
     * @param second likewise, and of the same shape
     * @return findings whose metric {@code match} is 1 where the models are the same
     * @throws InvalidInputException by default, since a family need not allow it; or for models that cannot be compared
     */
    default Findings compare(Model first, Model second) {
        throw new InvalidInputException("models of the family " + id() + " cannot be compared");
    }
}
