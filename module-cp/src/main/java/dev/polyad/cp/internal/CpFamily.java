package dev.polyad.cp.internal;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.cp.internal.diagnostics.CpRankRules;
import dev.polyad.cp.internal.diagnostics.Diagnosis;
import dev.polyad.cp.internal.diagnostics.LossRankRules;
import dev.polyad.cp.internal.diagnostics.Pathologies;
import dev.polyad.cp.internal.solver.LossProblem;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.CpModels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalInt;

/** The canonical polyadic model, also known as PARAFAC and CANDECOMP. */
public final class CpFamily implements ModelFamily {
    private static final int MAX_RANK = 10_000;

    @Override
    public String id() {
        return "cp";
    }

    @Override
    public String title() {
        return "CP (PARAFAC)";
    }

    @Override
    public String description() {
        return "A sum of rank-one terms (CP, PARAFAC). The rank is one number.";
    }

    @Override
    public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
        int rank = request.rank().single();
        if (rank > MAX_RANK) {
            throw new InvalidInputException("rank " + rank + " is above the limit of " + MAX_RANK);
        }
        if (request.start().isEmpty()) {
            Memory.require(
                    4L * rank * (Arrays.stream(shape.sizes()).asLongStream().sum() + (long) rank * shape.order()),
                    "a model of rank " + rank);
        } else if (!(request.start().get() instanceof CpModel start)) {
            throw new InvalidInputException("the start is no CP model");
        } else if (start.rank() != rank) {
            throw new InvalidInputException(
                    "the model has rank " + start.rank() + ", but rank " + rank + " was asked for");
        }
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        return CpModels.toArrays((CpModel) model);
    }

    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        return CpModels.fromArrays(arrays);
    }

    @Override
    public boolean takesIncompleteTensors(FitRequest<?> request) {
        return true;
    }

    @Override
    public Model finish(Model model, FitContext context) {
        CpModel canonical = CanonicalForm.of((CpModel) model, context);
        Pathologies.warnings(canonical, context).forEach(context.findings()::warn);
        if (context.loss().isPresent()) {
            new LossProblem(context).describe(canonical, context);
        }
        return canonical;
    }

    @Override
    public Findings diagnose(Polyad polyad, FitResult<?> result) {
        return new Diagnosis(polyad, result).all();
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        check(data.shape(), request.rank(Rank.of(maxRank)), parameters);
        CpRankRules rules = new CpRankRules(data.shape(), maxRank, data.tensor() instanceof IncompleteTensor);
        return request.loss().isPresent() ? new LossRankRules(rules) : rules;
    }

    @Override
    public Findings compare(Model first, Model second) {
        if (first instanceof CpModel one && second instanceof CpModel other) {
            return CpModels.compare(one, other);
        }
        throw new InvalidInputException("the family " + id() + " compares only its own models");
    }

    @Override
    public Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        return CpModels.scoring((CpModel) model, mode.orElse(0));
    }
}
