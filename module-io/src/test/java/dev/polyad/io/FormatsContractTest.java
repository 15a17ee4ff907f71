package dev.polyad.io;

import dev.polyad.data.Dataset;
import dev.polyad.io.internal.eem.EemFormat;
import dev.polyad.io.internal.eem.SpectraFormat;
import dev.polyad.io.internal.tns.ToolboxFormat;
import dev.polyad.spi.Format;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.FormatContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

class FormatsContractTest extends FormatContract {
    @Override
    protected List<Format> plugins() {
        return declaredIn("dev.polyad.io");
    }

    @Override
    protected boolean keepsMetadata(Format format) {
        return !(format instanceof ToolboxFormat);
    }

    /** A folder with a plain table for each sample: emission down the rows, excitation across. */
    @Override
    protected Path sample(Format format, Path folder) throws IOException {
        if (format instanceof SpectraFormat) {
            return Files.writeString(folder.resolve("uv.txt"), "Photometer 1\n250,0.5\n260,0.25\n");
        }
        if (!(format instanceof EemFormat)) {
            return super.sample(format, folder);
        }
        DenseTensor values = data(format).tensor().toDense();
        for (int sample = 0; sample < values.shape().size(0); sample++) {
            StringBuilder table = new StringBuilder(",250,260\n");
            for (int row = 0; row < values.shape().size(1); row++) {
                table.append((400 + 10 * row) + "," + values.get(sample, row, 0) + "," + values.get(sample, row, 1))
                        .append('\n');
            }
            Files.writeString(folder.resolve("sample" + sample + ".csv"), table);
        }
        return folder;
    }

    @Override
    protected Dataset data(Format format) {
        return format instanceof SpectraFormat
                ? Dataset.of(DenseTensor.wrap(Shape.of(2, 1), new double[] {0.5, 0.25}))
                : super.data(format);
    }

    @Override
    protected boolean isRecognised(Format format) {
        return !(format instanceof SpectraFormat);
    }
}
