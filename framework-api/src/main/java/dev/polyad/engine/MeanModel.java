package dev.polyad.engine;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.model.Model;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Loss;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** The expected values of a model that was fitted under a loss with a link, such as the probabilities of a model of log-odds. */
public record MeanModel(Model model, Loss.Cellwise loss) implements Model {
    /** The key of a loss in a fit's settings and a model's provenance. */
    public static final String SETTING = "loss";

    /** The model itself, unless the loss has a link. */
    public static Model of(Model model, Optional<Configured<Loss>> loss) {
        return loss.filter(chosen -> chosen.plugin().traits().contains(Loss.Trait.LINKED))
                .<Model>map(linked -> new MeanModel(model, linked.plugin().cellwise(linked.parameters())))
                .orElse(model);
    }

    /** The loss that settings or a provenance name. */
    public static Optional<Configured<Loss>> lossOf(Map<String, String> settings, Registry registry) {
        return Optional.ofNullable(settings.get(SETTING))
                .map(Choice::parse)
                .map(choice -> Configured.of(registry.require(Loss.class, "", choice.id()), choice.values()));
    }

    @Override
    public Shape shape() {
        return model.shape();
    }

    @Override
    public DenseTensor reconstruct(int from, int to) {
        DenseTensor values = model.reconstruct(from, to);
        values.blocks().forEach(block -> Arrays.setAll(block, cell -> loss.mean(block[cell])));
        return values;
    }

    @Override
    public double valueAt(int... index) {
        return loss.mean(model.valueAt(index));
    }

    @Override
    public Model scaled(double factor) {
        throw new InvalidInputException("expected values under a link cannot be scaled");
    }
}
