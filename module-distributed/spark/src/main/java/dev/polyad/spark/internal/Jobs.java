package dev.polyad.spark.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.PluginException;
import org.apache.spark.SparkException;

/** Runs a Spark job, and turns its failure into one of Polyad's. */
final class Jobs {
    private Jobs() {}

    /** Scala throws these without declaring them. */
    interface Job<T> {
        T run() throws SparkException, InterruptedException;
    }

    /** An interrupt cancels a fit, which then still needs its last answers; so the job is run again. */
    static <T> T run(Job<T> job) {
        boolean interrupted = Thread.interrupted();
        try {
            while (true) {
                try {
                    return job.run();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } catch (SparkException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof InvalidInputException) {
                    throw new InvalidInputException(String.valueOf(cause.getMessage()), e);
                }
            }
            throw new PluginException(
                    "Spark failed: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
