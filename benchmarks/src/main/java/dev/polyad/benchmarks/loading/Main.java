package dev.polyad.benchmarks.loading;

import dev.polyad.Polyad;
import dev.polyad.benchmarks.Figures;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A 512 MB .npy beside NumPy, and long tables of up to ten million rows in a heap little larger than the tensor. */
public final class Main {
    private static final String SHAPE = "400x400x400";
    private static final int REPEATS = 7;
    private static final int SIDE = 100;
    private static final int SPARE_HEAP_MB = 64;

    /** The memory options of the command line's launcher. */
    private static final List<String> LAUNCHER_OPTIONS = List.of(
            "-XX:+UseSerialGC",
            "-Xmn32m",
            "-XX:MaxRAMPercentage=85",
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseTransparentHugePages");

    /** Leaves the array in row-major order, as Polyad does. */
    private static final String NUMPY = "import sys, time, numpy; t = time.perf_counter(); x = numpy.load(sys.argv[1]);"
            + " x = numpy.ascontiguousarray(x); print(time.perf_counter() - t)";

    private Main() {}

    /** Prints both tables. The files go to the temporary folder, one at a time. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path npy = Files.createTempFile("polyad-loading", ".npy");
        Path csv = Files.createTempFile("polyad-loading", ".csv");
        try (Polyad polyad = Polyad.load()) {
            polyad.write(Figures.uniform(Figures.shape(SHAPE)), npy);
            System.out.println(Figures.header(SHAPE + " .npy, 512 MB", "Polyad (s)", "NumPy (s)", "ratio"));
            compare("C order", npy);
            markFortran(npy);
            compare("Fortran order, to row-major", npy);
            System.out.println(Figures.header(
                    "rows of a long CSV", "file (MB)", "seconds", "microseconds per row", "heap limit (MB)"));
            for (int samples : new int[] {100, 250, 500, 1000}) {
                longTable(samples, csv);
            }
        } finally {
            Files.delete(npy);
            Files.delete(csv);
        }
    }

    private static void compare(String name, Path file) throws InterruptedException {
        double[] ours = new double[REPEATS];
        double[] theirs = new double[REPEATS];
        for (int i = 0; i < REPEATS; i++) {
            ours[i] = load(file);
            theirs[i] = seconds(List.of("python3", "-c", NUMPY, file.toString()));
        }
        row(name + ", median", Figures.median(ours), Figures.median(theirs));
        // The cost of fresh memory varies several-fold on a virtual machine, for both programs.
        Arrays.sort(ours);
        Arrays.sort(theirs);
        row(name + ", best", ours[0], theirs[0]);
    }

    private static void row(String name, double polyad, double numpy) {
        System.out.println(Figures.row("%s | %.3f | %.3f | %.2f", name, polyad, numpy, polyad / numpy));
    }

    /** The values are random, so another header is all that a file in Fortran order needs. */
    private static void markFortran(Path npy) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(npy.toFile(), "rw")) {
            file.seek(file.readLine().indexOf("False"));
            file.writeBytes("True ");
        }
    }

    private static void longTable(int samples, Path csv) throws IOException, InterruptedException {
        int rows = samples * SIDE * SIDE;
        SplittableRandom random = new SplittableRandom(0);
        try (Writer out = Files.newBufferedWriter(csv)) {
            out.write("sample,emission,excitation,value\n");
            for (int row = 0; row < rows; row++) {
                out.write("s" + row / (SIDE * SIDE) + "," + (300 + row / SIDE % SIDE) + "," + (250 + row % SIDE) + ","
                        + random.nextFloat() + "\n");
            }
        }
        long heap = SPARE_HEAP_MB + (long) rows * Double.BYTES / 1_000_000;
        double seconds = load(csv, "-Xmx" + heap + "m");
        System.out.println(Figures.row(
                "%,d | %.0f | %.2f | %.2f | %d", rows, Files.size(csv) * 1e-6, seconds, 1e6 * seconds / rows, heap));
    }

    private static double load(Path file, String... options) throws InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(LAUNCHER_OPTIONS);
        command.addAll(List.of(options));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Load.class.getName(), file.toString()));
        return seconds(command);
    }

    /** The number that a command prints; NaN if it fails. */
    private static double seconds(List<String> command) throws InterruptedException {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return process.waitFor() == 0 ? Double.parseDouble(output.strip()) : Double.NaN;
        } catch (IOException e) {
            System.err.println(e.getMessage());
            return Double.NaN;
        }
    }
}
