package dev.polyad.model;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Map;
import java.util.function.Function;

/**
 * A model of complex data, of any family. Its arrays have the names that they have for real data, and rebuild the tensor by the same sums of
 * products, with no conjugation.
 *
 * @see dev.polyad.FitRequest#complex()
 * @since 1.1
 */
public final class ComplexModel implements Model {
    private final Model parts;
    private final Function<Model, Map<String, DenseTensor>> toArrays;

    private ComplexModel(Model parts, Function<Model, Map<String, DenseTensor>> toArrays) {
        this.parts = parts;
        this.toArrays = toArrays;
    }

    /**
     * Wraps a model of a family that is the {@linkplain dev.polyad.spi.ModelFamily#complexFormOf() complex form} of another. Polyad does this
     * for the models that it fits and opens.
     *
     * @param parts a model of the {@linkplain ComplexTensor#parts() parts} of a complex tensor; shared, not copied
     * @param toArrays that family's {@link dev.polyad.spi.ModelFamily#toArrays}
     * @return the complex model
     */
    public static ComplexModel of(Model parts, Function<Model, Map<String, DenseTensor>> toArrays) {
        return new ComplexModel(parts, toArrays);
    }

    /** {@return the same model as a real one, with a last mode for the real and the imaginary part} It gives single cells and slices. */
    public Model parts() {
        return parts;
    }

    /**
     * {@return one of the model's arrays} It may share the model's values.
     *
     * @param name such as {@code factor_0}, {@code weights} or {@code core}
     * @throws InvalidInputException if there is none of that name, listing those that there are
     */
    public ComplexTensor array(String name) {
        Map<String, DenseTensor> arrays = toArrays.apply(parts);
        DenseTensor array = arrays.get(name);
        if (array == null) {
            throw new InvalidInputException(
                    "the model has no array '" + name + "', but " + String.join(", ", arrays.keySet()));
        }
        return ComplexTensor.ofParts(array);
    }

    /**
     * {@return the whole tensor described, newly built}
     *
     * @throws InvalidInputException if the heap cannot hold it
     */
    public ComplexTensor toTensor() {
        return ComplexTensor.ofParts(parts.reconstruct());
    }

    @Override
    public Shape shape() {
        return parts.shape().without(parts.shape().order() - 1);
    }

    /**
     * Refuses, as every method that returns real values does; see {@link #toTensor()} and {@link #parts()}.
     *
     * @throws InvalidInputException always
     */
    @Override
    public DenseTensor reconstruct(int from, int to) {
        throw new InvalidInputException("the model is complex, where a real one is needed");
    }

    @Override
    public ComplexModel scaled(double factor) {
        return new ComplexModel(parts.scaled(factor), toArrays);
    }

    @Override
    public String toString() {
        return "ComplexModel " + shape();
    }
}
