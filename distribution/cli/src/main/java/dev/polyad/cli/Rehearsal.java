package dev.polyad.cli;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/** Runs the usual commands once, so that the launcher can archive the classes that they load and start sooner. */
public final class Rehearsal {
    private Rehearsal() {}

    /** Takes an empty folder to work in. A command whose module is absent fails, which does no harm. */
    public static void main(String[] args) {
        VectorModule.load();
        String model = Path.of(args[0], "model.npz").toString();
        run("--help");
        run("fit", "--help");
        for (String name : List.of("data.npy", "data.mat", "data.csv")) {
            String data = Path.of(args[0], name).toString();
            run("generate", "cp", data, "--shape", "12x11x10", "--nonneg", "--noise", "0.01");
            run("info", data);
            run("fit", "cp", data, "--rank", "3", "--json", "--out", model);
        }
        run("fit", "cp", "example:fluorescence", "--rank", "3", "--nonneg");
        run("fit", "tucker", "example:fluorescence", "--rank", "3,3,3");
        run("compare", model, model);
    }

    private static void run(String... words) {
        Main.run(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), words);
    }
}
