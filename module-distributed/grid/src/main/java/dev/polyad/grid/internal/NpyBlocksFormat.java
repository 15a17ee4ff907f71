package dev.polyad.grid.internal;

import dev.polyad.blocks.NpyFile;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Reads only the header of a {@code .npy} file, and leaves the values for the workers. It is chosen by name. */
public final class NpyBlocksFormat implements Format {
    @Override
    public String id() {
        return "npy-blocks";
    }

    @Override
    public String description() {
        return "A NumPy array that stays on disk, for the workers of a grid to take their blocks from.";
    }

    @Override
    public List<String> extensions() {
        return List.of("npy");
    }

    @Override
    public Match recognise(Path path, byte[] head) {
        return Match.NONE;
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        try (NpyFile file = NpyFile.open(path)) {
            return Dataset.of(new NpyTensor(path.toRealPath(), file.shape()));
        }
    }
}
