package dev.polyad.benchmarks.sparse;

import dev.polyad.Polyad;
import dev.polyad.benchmarks.Commands;
import dev.polyad.benchmarks.Figures;
import dev.polyad.benchmarks.Launched;
import dev.polyad.benchmarks.Peers;
import dev.polyad.data.Dataset;
import dev.polyad.model.Cp;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Arguments are cases as {@code SHAPE:ENTRIES:SKEW}, where an index is the size times a uniform number to the power SKEW. The variable {@code SPLATT} names that program. */
public final class Main {
    private static final List<String> CASES = List.of(
            "12000x9000x28000:5000000:2.5",
            "180x24x1100x1700:3000000:2.5",
            "300x200x20000:3000000:1",
            "3000x3000x3000x3000:2000000:1");

    private Main() {}

    /** Prints the table. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Launched.prepare();
        System.out.println(Figures.header(
                "Shape",
                "Entries",
                "Skew",
                "Rank",
                "Sweep (s)",
                "SPLATT (s)",
                "Ratio",
                "Process (s)",
                "SPLATT (s)",
                "Ratio"));
        try (Polyad polyad = Polyad.load();
                Commands files = new Commands(polyad)) {
            for (String entry : arguments.length == 0 ? CASES : List.of(arguments)) {
                String[] parts = entry.split(":", 3);
                SparseTensor tensor =
                        skewed(Figures.shape(parts[0]), Integer.parseInt(parts[1]), Double.parseDouble(parts[2]));
                Path file = files.path("x.tns");
                writeShuffled(tensor, file);
                for (int rank : new int[] {8, 16, 64}) {
                    double sweep = Figures.secondsPerIteration(
                            polyad.fit(
                                    Dataset.of(tensor),
                                    Cp.rank(rank).solver("als").tolerance(0).maxIterations(14)),
                            4);
                    double process = Launched.fit("", "cp", file, "--solver als --max-iter 10 --tol 0 --rank " + rank)
                            .seconds();
                    double[] peer = Peers.call(2, "splatt", file, rank);
                    System.out.println(Figures.row(
                            "%s | %.1f M | %s | %d | %.3f | %.3f | %.2f | %.1f | %.1f | %.2f",
                            parts[0],
                            tensor.values().length / 1e6,
                            parts[2],
                            rank,
                            sweep,
                            peer[0],
                            sweep / peer[0],
                            process,
                            peer[1],
                            process / peer[1]));
                }
            }
        }
    }

    private static SparseTensor skewed(Shape shape, int entries, double power) {
        SplittableRandom random = new SplittableRandom(0);
        int[][] indices = new int[shape.order()][];
        Arrays.setAll(
                indices,
                mode -> random.doubles(entries)
                        .mapToInt(x -> (int) (shape.size(mode) * Math.pow(x, power)))
                        .toArray());
        return SparseTensor.of(
                        shape,
                        indices,
                        random.ints(entries, 1, 1_000_000)
                                .mapToDouble(x -> x / 1e6)
                                .toArray())
                .map(x -> Math.rint(x * 1e6) / 1e6);
    }

    /** Sorted lines would spare both programs some work. */
    private static void writeShuffled(SparseTensor tensor, Path file) throws IOException {
        List<Integer> order = new ArrayList<>(
                IntStream.range(0, tensor.values().length).boxed().toList());
        Collections.shuffle(order, new Random(0));
        try (Writer out = Files.newBufferedWriter(file)) {
            for (int entry : order) {
                for (int index : tensor.index(entry)) {
                    out.write((index + 1) + " ");
                }
                out.write(tensor.values()[entry] + "\n");
            }
        }
    }
}
