package dev.polyad.core.internal.scan;

import dev.polyad.FitResult;
import dev.polyad.data.Axis;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Small plots of the loadings of CP models, along the axes that are numeric, such as wavelengths. */
final class LoadingFigures {
    /** Larger plots would make up most of the report and the model file. */
    private static final int MOST_POINTS = 2000;

    private static final int MOST_COMPONENTS = 12;

    private LoadingFigures() {}

    /** For each axis and component, the whole model's loading under those of the halves, which lack the mode that was split. */
    static List<Table> ofHalves(CpModel whole, int split, List<CpModel> halves, List<Axis> axes) {
        List<Table> figures = new ArrayList<>();
        for (int mode : drawn(axes, split)) {
            for (int r = 0; r < whole.rank() && whole.rank() <= MOST_COMPONENTS; r++) {
                Matrix own = whole.normalized().factor(mode).selectColumns(r);
                Table figure = figure("Component " + (r + 1), axes, mode)
                        .inSection("Split halves")
                        .column("all", own.data())
                        .withCaption(
                                "Each component as fitted to all the data, and to both halves of each random split. The lines should coincide.");
                for (int h = 0; h < halves.size(); h++) {
                    Matrix half = halves.get(h)
                            .normalized()
                            .factor(mode < split ? mode : mode - 1)
                            .selectColumns(r);
                    half.scale(half.dot(own) < 0 ? -1 : 1);
                    figure = figure.column((h / 2 + 1) + (h % 2 == 0 ? "a" : "b"), half.data());
                }
                figures.add(figure);
            }
        }
        return figures;
    }

    /** For each axis, the components of each rank of a scan. */
    static List<Table> ofRanks(List<? extends FitResult<?>> fits) {
        List<Table> figures = new ArrayList<>();
        List<Axis> axes = fits.isEmpty() ? List.of() : fits.get(0).data().axes();
        for (int mode : drawn(axes, -1)) {
            for (FitResult<?> fit : fits) {
                if (fit.model() instanceof CpModel model && model.rank() <= MOST_COMPONENTS) {
                    Table figure = figure("Rank " + model.rank(), axes, mode).inSection("Loadings by rank");
                    for (int r = 0; r < model.rank(); r++) {
                        figure = figure.column(
                                Integer.toString(r + 1),
                                model.normalized().factor(mode).column(r));
                    }
                    figures.add(figure.withSeriesName("component"));
                }
            }
        }
        return figures;
    }

    private static int[] drawn(List<Axis> axes, int leftOut) {
        return IntStream.range(0, axes.size())
                .filter(mode -> mode != leftOut
                        && axes.get(mode).labels().size() <= MOST_POINTS
                        && axes.get(mode).coordinates().isPresent())
                .toArray();
    }

    private static Table figure(String subject, List<Axis> axes, int mode) {
        Axis axis = axes.get(mode);
        return Table.titled(subject + ": " + axis.nameOr(mode))
                .column(axis.nameOr(mode), axis.coordinates().orElseThrow())
                .as(Table.View.LINES, "loading")
                .asFigure();
    }
}
