package dev.polyad.complex.internal.model;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.data.Axis;
import dev.polyad.data.Table;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A complex model as tables of magnitudes and phases. */
public final class Loadings {

    private static final int MOST_CORE_CELLS = 100_000;

    private Loadings() {}

    /** The size of each term, each mode's columns, and the cores that are more than a weight. */
    public static List<Table> tables(TermSum model, List<Axis> axes) {
        List<Table> tables = new ArrayList<>();
        double[] numbers =
                IntStream.rangeClosed(1, model.terms().size()).asDoubleStream().toArray();
        if (model.terms().size() > 1 || model.terms().get(0).core().shape().cells() == 2) {
            tables.add(Table.titled("weights")
                    .withHeading("Component weights")
                    .column("component", numbers)
                    .column(
                            "magnitude",
                            model.terms().stream().mapToDouble(Term::norm).toArray())
                    .as(Table.View.BARS, "weight"));
        }
        for (int mode = 0; mode < model.order(); mode++) {
            tables.add(ofMode(model, mode, axes.get(mode), "magnitude", "magnitude", Math::hypot));
            tables.add(ofMode(model, mode, axes.get(mode), "phase", "phase (radians)", Loadings::phase));
        }
        for (int t = 0; t < model.terms().size(); t++) {
            DenseTensor core = model.terms().get(t).core();
            if (core.shape().cells() > 2 && core.shape().cells() / 2 <= MOST_CORE_CELLS) {
                tables.add(ofCore(model.terms().size() == 1 ? "core" : "core_" + t, ComplexTensor.ofParts(core)));
            }
        }
        return tables.stream().map(table -> table.inSection("Loadings")).toList();
    }

    private static double phase(double real, double imaginary) {
        return Math.atan2(imaginary, real);
    }

    private static Table ofMode(
            TermSum model, int mode, Axis axis, String name, String valueName, DoubleBinaryOperator part) {
        Table table = Table.titled("factor_" + mode + " " + name)
                .column(axis, mode, model.shape().size(mode));
        for (int t = 0; t < model.terms().size(); t++) {
            Matrix factor = model.terms().get(t).factors().get(mode);
            for (int r = 0; r < ComplexMatrices.columns(factor); r++) {
                int column = 2 * r;
                String heading = model.terms().size() == 1
                        ? "component " + (r + 1)
                        : model.terms().get(t).core().shape().cells() == 2
                                ? "component " + (t + 1)
                                : "term " + (t + 1) + ", column " + (r + 1);
                table = table.column(
                        heading,
                        IntStream.range(0, factor.rows())
                                .mapToDouble(i -> part.applyAsDouble(factor.get(i, column), factor.get(i, column + 1)))
                                .toArray());
            }
        }
        return table.withHeading("The " + name + " of the loadings by " + axis.nameOr(mode))
                .as(Table.View.LINES, valueName);
    }

    private static Table ofCore(String name, ComplexTensor core) {
        Shape shape = core.shape();
        Table table = Table.titled(name).withCaption("The core, with indices counted from 1.");
        for (int mode = 0; mode < shape.order(); mode++) {
            int own = mode;
            table = table.column(
                    "index " + (mode + 1),
                    LongStream.range(0, shape.cells())
                            .mapToDouble(cell -> shape.index(cell)[own] + 1)
                            .toArray());
        }
        return table.column("magnitude", core.map(Math::hypot).toArray())
                .column("phase (radians)", core.map(Loadings::phase).toArray());
    }
}
