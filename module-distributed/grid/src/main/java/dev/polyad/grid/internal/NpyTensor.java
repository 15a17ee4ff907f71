package dev.polyad.grid.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.blocks.NpyFile;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import java.io.IOException;
import java.nio.file.Path;

/**
 * A tensor whose values stay in a {@code .npy} file.
 *
 * @param path without symbolic links, so that its folder can be a local worker's data folder
 */
public record NpyTensor(Path path, Shape shape) implements Tensor {
    /** Opens the file. */
    public NpyFile open() throws IOException {
        NpyFile file = NpyFile.open(path);
        if (!file.shape().equals(shape)) {
            file.close();
            throw new InvalidInputException(path + ": its shape has changed from " + shape + " since it was read");
        }
        return file;
    }

    @Override
    public DenseTensor toDense() {
        try (NpyFile file = open()) {
            return file.readAll();
        } catch (IOException e) {
            throw new InvalidInputException(path + ": " + e.getMessage(), e);
        }
    }
}
