package dev.polyad.grid.internal;

import dev.polyad.Choice;
import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.grid.internal.net.Address;
import dev.polyad.grid.internal.worker.Worker;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Workers in the test's own process, on loopback. */
final class Workers implements AutoCloseable {
    static final Registry REGISTRY = Registry.empty().discover(Workers.class.getClassLoader());

    private final List<Worker> running = new ArrayList<>();

    Address start(Map<String, String> options) throws IOException {
        Map<String, String> all = new HashMap<>(Map.of("listen", "127.0.0.1:0", "threads", "2"));
        all.putAll(options);
        running.add(new Worker(REGISTRY, Parameters.of(new WorkerCommand(), all), line -> {}));
        return running.get(running.size() - 1).address();
    }

    String start(int count) throws IOException {
        StringJoiner addresses = new StringJoiner(",");
        for (int i = 0; i < count; i++) {
            addresses.add(start(Map.of()).toString());
        }
        return addresses.toString();
    }

    /** Opens data on a backend, given as a user would type it. */
    static TensorOperator open(Dataset data, String backend) {
        Choice choice = Choice.parse(backend);
        Backend plugin = REGISTRY.require(Backend.class, "", choice.id());
        return plugin.open(data, Parameters.of(plugin, choice.values()), Parallel.sequential());
    }

    /** Writes a .npy file, and returns it as the grid reads it. */
    static Dataset onDisk(DenseTensor tensor, Path file) throws IOException {
        String header = "{'descr': '>f8', 'fortran_order': False, 'shape': ("
                + tensor.shape().toString().replace("x", ", ") + ")}\n";
        ByteBuffer bytes = ByteBuffer.allocate(
                10 + header.length() + 8 * (int) tensor.shape().cells());
        bytes.put(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(StandardCharsets.ISO_8859_1));
        bytes.asDoubleBuffer().put(tensor.toArray());
        Files.write(file, bytes.array());
        return Polyad.using(REGISTRY).read(file, Choice.parse("npy-blocks"));
    }

    @Override
    public void close() {
        running.forEach(Worker::close);
    }
}
