package dev.polyad.grid.internal.driver;

import dev.polyad.InvalidInputException;
import dev.polyad.blocks.BlockSource;
import dev.polyad.blocks.Box;
import dev.polyad.blocks.NpyFile;
import dev.polyad.blocks.ProcessorGrid;
import dev.polyad.data.Dataset;
import dev.polyad.grid.internal.NpyTensor;
import dev.polyad.grid.internal.net.Address;
import dev.polyad.grid.internal.net.Link;
import dev.polyad.grid.internal.protocol.Job;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The data of a fit as the driver hands them out: a file that workers may have too, or values in memory. */
final class DriverData implements AutoCloseable {
    private final Dataset data;
    /** Null for a sparse tensor. */
    private final @Nullable BlockSource values;

    private final String file;
    private final String fingerprint;
    private final boolean fileIsRequired;

    /** The option {@code file}, if given, is the name that every worker must have the file under. */
    DriverData(Dataset data, Parameters options) throws IOException {
        this.data = data;
        fileIsRequired = options.isGiven("file");
        if (data.tensor() instanceof NpyTensor tensor) {
            NpyFile npy = tensor.open();
            values = npy;
            file = fileIsRequired
                    ? options.text("file")
                    : String.valueOf(tensor.path().getFileName());
            fingerprint = npy.fingerprint();
        } else if (!isDense() && data.weights().isPresent()) {
            throw new InvalidInputException("a sparse tensor on the grid takes no weights");
        } else if (fileIsRequired) {
            throw new InvalidInputException("'file' of grid needs a .npy input that is fitted as it is on disk");
        } else {
            values = isDense() ? BlockSource.of(data.tensor().toDense()) : null;
            file = "";
            fingerprint = "";
        }
    }

    Shape shape() {
        return data.shape();
    }

    boolean isDense() {
        return !(data.tensor() instanceof SparseTensor);
    }

    /** A sparse tensor as it is cut for a grid. */
    Optional<SparseBlocks> sparseBlocks(ProcessorGrid grid) {
        return data.tensor() instanceof SparseTensor sparse
                ? Optional.of(new SparseBlocks(sparse, grid))
                : Optional.empty();
    }

    Job job(ProcessorGrid grid, int processor, List<Address> workers, int entries) {
        return new Job(
                grid,
                processor,
                workers,
                entries,
                data.weights().isPresent(),
                values != null && values.isColumnMajor(),
                file,
                fingerprint);
    }

    /** Sends a worker what it cannot read for itself of a dense block, a piece at a time. */
    void stream(Link worker, Box block, boolean hasFile) throws IOException {
        if (!hasFile) {
            if (fileIsRequired) {
                throw new InvalidInputException("the worker " + worker.name() + " has no copy of the input as '" + file
                        + "' in its data folder");
            }
            stream(worker, block, Objects.requireNonNull(values));
        }
        if (data.weights().isPresent()) {
            stream(worker, block, BlockSource.of(data.weights().get()));
        }
    }

    private static void stream(Link worker, Box block, BlockSource source) throws IOException {
        for (Box piece : block.pieces(source.isColumnMajor())) {
            double[] cells = source.read(piece);
            worker.drain();
            worker.send(cells);
        }
    }

    @Override
    public void close() throws IOException {
        if (values != null) {
            values.close();
        }
    }
}
