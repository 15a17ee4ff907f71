package dev.polyad.spark.app;

import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.spi.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.sql.SparkSession;

/** Where a submitted fit saves its model. It is a URI, since a driver on the cluster has no permanent disk. */
final class ModelOutput {
    private final Polyad polyad;
    private final Configuration hadoop;
    private final String target;
    private final boolean isUri;

    /** Refuses now what saving would refuse after the fit. */
    ModelOutput(Polyad polyad, SparkSession spark, String target) {
        this.polyad = polyad;
        this.target = target;
        hadoop = spark.sparkContext().hadoopConfiguration();
        isUri = target.matches("[a-z][a-z0-9+.-]+:/.*");
        if (!isUri) {
            polyad.checkWritable(Path.of(target), Format.Ability.WRITE_MODEL);
            return;
        }
        try {
            var remote = new org.apache.hadoop.fs.Path(target);
            if (!target.endsWith(".npz") || !remote.getFileSystem(hadoop).exists(remote.getParent())) {
                throw new InvalidInputException(target + ": a model goes into a .npz file in a folder that exists");
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new InvalidInputException(target + ": " + e.getMessage(), e);
        }
    }

    void save(FitResult<?> result) throws IOException {
        if (!isUri) {
            polyad.save(result, Path.of(target));
            return;
        }
        Path local = Files.createTempFile("polyad-", ".npz");
        polyad.save(result, local);
        var remote = new org.apache.hadoop.fs.Path(target);
        var partial = remote.suffix(".partial");
        FileSystem files = remote.getFileSystem(hadoop);
        files.copyFromLocalFile(false, true, new org.apache.hadoop.fs.Path(local.toUri()), partial);
        // Not every file system lets a rename replace a file.
        if (!files.rename(partial, remote) && !(files.delete(remote, false) && files.rename(partial, remote))) {
            throw new IOException("the model could not be renamed to " + target + "; it is in " + partial);
        }
        Files.delete(local);
    }
}
