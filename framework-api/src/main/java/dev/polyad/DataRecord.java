package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.storage.Digests;
import dev.polyad.storage.PackedValues;
import dev.polyad.storage.StoredValues;
import dev.polyad.tensor.Tensor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * The data of a fit as they were when it ran, for its provenance. Checksums cost more than a quick fit, so they are
 * left until a model file is made; what is kept meanwhile shows whether they would still be true.
 */
final class DataRecord {
    /** Up to this many values are copied, so that their checksum can be given even if the caller reuses the buffer. */
    private static final long MOST_COPIED_VALUES = 1 << 20;

    private static final String VALUES = "valuesSha256";

    private final Dataset given;
    private final boolean isAsStored;
    private final boolean fromSource;
    private final Map<String, String> preparation = new LinkedHashMap<>();
    private final Map<String, Supplier<String>> checksums = new LinkedHashMap<>();

    /** Records the caller's data, and those that the family made of them. */
    DataRecord(Dataset given, Dataset fitted) {
        this.given = given;
        fromSource = given.holdsSourceValues();
        preparation.putAll(given.provenance());
        preparation.putAll(fitted.provenance());
        isAsStored = given.tensor().equals(fitted.tensor())
                && PackedValues.of(fitted.tensor()).isPresent();
        keep(VALUES, fitted.tensor());
        given.weights().ifPresent(weights -> keep("weightsSha256", weights));
        given.uncertainty().ifPresent(uncertainty -> keep("uncertaintySha256", uncertainty.tensor()));
    }

    private void keep(String key, Tensor values) {
        if (!StoredValues.areHere(values)) {
            return;
        }
        if (StoredValues.count(values) <= MOST_COPIED_VALUES) {
            Tensor copy = StoredValues.map(values, x -> x);
            checksums.put(key, () -> Digests.sha256(copy));
        } else {
            long before = Digests.fingerprint(values);
            checksums.put(
                    key,
                    () -> Digests.fingerprint(values) == before
                            ? Digests.sha256(values)
                            : "unknown: changed after the fit");
        }
    }

    Map<String, String> entries() {
        Map<String, String> entries = new LinkedHashMap<>();
        given.source()
                .ifPresent(path ->
                        entries.put(fromSource ? Provenance.INPUT : "derivedFrom", String.valueOf(path.getFileName())));
        entries.putAll(preparation);
        Optional<FutureTask<String>> ofFile = given.source()
                .filter(path ->
                        fromSource && given.isSourceUnchanged() && Files.isRegularFile(path) && Files.isReadable(path))
                .map(DataRecord::beginChecksum);
        checksums.forEach((key, checksum) -> {
            // Values that are still as their file stores them are known by its checksum, which costs half as much.
            if (!(key.equals(VALUES) && isAsStored && ofFile.isPresent())) {
                entries.put(key, checksum.get());
            }
        });
        ofFile.ifPresent(task -> entries.put(Provenance.INPUT_CHECKSUM, await(task)));
        return entries;
    }

    private static FutureTask<String> beginChecksum(Path file) {
        FutureTask<String> task = new FutureTask<>(() -> Digests.sha256(file));
        Thread thread = new Thread(task, "polyad-checksum");
        thread.setDaemon(true);
        thread.start();
        return task;
    }

    /** Waits for the checksum. If it failed, the model is saved without one. */
    private static String await(FutureTask<String> task) {
        try {
            return task.get();
        } catch (ExecutionException e) {
            return "unreadable: " + Objects.requireNonNullElse(e.getCause(), e).getMessage();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return "unknown: interrupted";
        }
    }
}
