package dev.polyad.fluorescence.internal.input;

import dev.polyad.data.Axis;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which modes of some data hold the emission and the excitation wavelengths. */
public record Modes(int emission, int excitation, int order) {
    private static final String UNIT = "(?:[ _.]?(?:wavelengths?|wl|ax|axis))?(?:[ _]?[(\\[]?nm[)\\]]?)?";
    private static final Pattern EMISSION = Pattern.compile("(?i)emission.*|em" + UNIT);
    private static final Pattern EXCITATION = Pattern.compile("(?i)excitation.*|exc?" + UNIT);

    /** Nothing unless one numeric axis is named for each. */
    public static Optional<Modes> of(List<Axis> axes) {
        int[] emission = named(axes, EMISSION);
        int[] excitation = named(axes, EXCITATION);
        return emission.length == 1 && excitation.length == 1
                ? Optional.of(new Modes(emission[0], excitation[0], axes.size()))
                : Optional.empty();
    }

    private static int[] named(List<Axis> axes, Pattern name) {
        return IntStream.range(0, axes.size())
                .filter(mode -> name.matcher(axes.get(mode).name()).matches()
                        && axes.get(mode)
                                .coordinates()
                                .filter(all -> Arrays.stream(all).distinct().count() == all.length)
                                .isPresent())
                .toArray();
    }

    /** The other modes, of which the first holds the samples. */
    public int[] others() {
        return IntStream.range(0, order)
                .filter(mode -> mode != emission && mode != excitation)
                .toArray();
    }

    /** Values as slice x emission x excitation, a slice for each index of the other modes. Those that lie so already are shared. */
    public DenseTensor stacked(DenseTensor values) {
        Shape shape = values.shape();
        DenseTensor ordered = isStacked() ? values : Tensors.permute(values, stackOrder());
        return ordered.reshape(Shape.of(
                Math.toIntExact(shape.cells() / shape.size(emission) / shape.size(excitation)),
                shape.size(emission),
                shape.size(excitation)));
    }

    /** The inverse of {@link #stacked}. */
    DenseTensor unstacked(DenseTensor stack, Shape shape) {
        int[] order = stackOrder();
        int[] back = new int[order.length];
        for (int i = 0; i < order.length; i++) {
            back[order[i]] = i;
        }
        DenseTensor ordered =
                stack.reshape(Shape.of(Arrays.stream(order).map(shape::size).toArray()));
        return isStacked() ? ordered : Tensors.permute(ordered, back);
    }

    private boolean isStacked() {
        return emission == order - 2 && excitation == order - 1;
    }

    private int[] stackOrder() {
        return IntStream.concat(Arrays.stream(others()), IntStream.of(emission, excitation))
                .toArray();
    }
}
