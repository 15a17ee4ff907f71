package dev.polyad.parafac2.internal;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.Model;
import dev.polyad.model.Parafac2Model;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** PARAFAC2 (Harshman 1972; Kiers, ten Berge and Bro 1999): a CP model in which each sample has its own profiles. */
public final class Parafac2Family implements ModelFamily {
    static final String ID = "parafac2";

    /** A step solves for 2R² unknowns, which takes minutes beyond this. */
    static final int MAX_RANK = 32;

    private static final int FORMAT_VERSION = 2;

    @Override
    public String id() {
        return ID;
    }

    @Override
    public String title() {
        return "PARAFAC2";
    }

    @Override
    public String description() {
        return "Samples x a varying mode x a shared mode, as in chromatography with shifting peaks. The rank is one number.";
    }

    @Override
    public Dataset read(Polyad reader, Path path, Choice format) {
        return SampleReader.read(reader, path, format);
    }

    @Override
    public boolean readsSamplesApart() {
        return true;
    }

    @Override
    public Dataset prepare(Dataset data, Parameters parameters) {
        return Preparation.prepare(data);
    }

    @Override
    public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
        Preparation.requireThreeModes(shape);
        int rank = request.rank().single();
        if (rank > MAX_RANK) {
            throw new InvalidInputException("parafac2 takes a rank of at most " + MAX_RANK + ", not " + rank);
        } else if (rank > shape.size(2)) {
            throw new InvalidInputException("rank " + rank + " needs " + rank + " columns in the shared mode to"
                    + " determine the profiles, but the data have " + shape.size(2));
        }
        for (List<Choice> ofMode : request.constraints().values()) {
            ofMode.forEach(Bounds::requireNoMethod);
        }
        Model start = request.start().orElse(null);
        if (start != null && !(start instanceof Parafac2Model own && own.rank() == rank)) {
            throw new InvalidInputException(
                    "the start must be a PARAFAC2 model of rank " + rank + ", but it is a " + start);
        }
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        return StoredForm.toArrays((Parafac2Model) model);
    }

    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        return StoredForm.fromArrays(arrays);
    }

    @Override
    public ModelFile toFile(Model model) {
        return ModelFamily.super.toFile(model).needingFormatVersion(FORMAT_VERSION);
    }

    @Override
    public Model finish(Model model, FitContext context) {
        Bounds bounds = Bounds.of(context);
        Parafac2Model canonical = CanonicalForm.of((Parafac2Model) model, bounds);
        Layout layout = Layout.of(context.data());
        context.findings().metric(Metric.named(MISSING_CELLS).labelled("missing cells"), (double) layout.gapCount());
        new Flaws(canonical).report(layout, bounds, context.findings());
        return canonical;
    }

    @Override
    public List<Table> tables(Model model, List<Axis> axes) {
        return ModelTables.of((Parafac2Model) model, axes);
    }

    @Override
    public Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        if (mode.orElse(0) != 0) {
            throw new InvalidInputException("the samples of a parafac2 model are in mode 0");
        }
        return new NewSamples(
                (Parafac2Model) model,
                new Bounds(
                        file.provenance().containsKey("constraints 0"),
                        file.provenance().containsKey("constraints 1"),
                        false));
    }

    @Override
    public Findings diagnose(Polyad polyad, FitResult<?> result) {
        return CoreConsistency.findings(result.data(), (Parafac2Model) result.model());
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        return new Parafac2RankRules(Layout.of(data), maxRank);
    }

    @Override
    public Findings compare(Model first, Model second) {
        if (first instanceof Parafac2Model one && second instanceof Parafac2Model other) {
            return Comparison.of(one, other);
        }
        throw new InvalidInputException("the family " + ID + " compares only its own models");
    }
}
