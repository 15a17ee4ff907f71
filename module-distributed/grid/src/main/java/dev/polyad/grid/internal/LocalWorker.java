package dev.polyad.grid.internal;

import dev.polyad.Registry;
import dev.polyad.grid.internal.worker.Worker;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;

/** The program of a worker that a fit has started for itself. It lives as long as its standard input is open. */
public final class LocalWorker {
    private LocalWorker() {}

    /** Takes the options of {@code polyad worker} as {@code name=value}. */
    public static void main(String[] arguments) throws IOException {
        Map<String, String> options = new HashMap<>();
        for (String argument : arguments) {
            String[] pair = argument.split("=", 2);
            options.put(pair[0], pair[1]);
        }
        Registry registry = Registry.empty().discover(LocalWorker.class.getClassLoader());
        Worker worker = new Worker(registry, Parameters.of(new WorkerCommand(), options), System.out::println);
        // Ctrl-C reaches the workers too, but the driver still needs them to finish its best model.
        Runtime.getRuntime().addShutdownHook(new Thread(LocalWorker::endWithDriver));
        System.out.println(WorkerCommand.LISTENING + worker.address());
        endWithDriver();
    }

    private static void endWithDriver() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            System.out.println("The driver is gone: " + e.getMessage());
        }
        Runtime.getRuntime().halt(0);
    }
}
