package dev.polyad.testkit;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps what is written in memory, and only a key in the file, so that a command can be tested with no real format. */
final class StandInFormat implements Format {
    private final Map<String, Object> stored = new ConcurrentHashMap<>();

    /** Late in the alphabet, since the first format with an extension writes it. */
    @Override
    public String id() {
        return "zz-stand-in";
    }

    @Override
    public String description() {
        return "Stands in for the formats that are not installed.";
    }

    @Override
    public List<String> extensions() {
        return List.of("npy", "npz", "wav");
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.READ_DATA, Ability.WRITE_DATA, Ability.READ_MODEL, Ability.WRITE_MODEL);
    }

    @Override
    public Match recognise(Path path, byte[] head) {
        return stored.containsKey(new String(head, StandardCharsets.UTF_8)) ? Match.SIGNATURE : Match.NONE;
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        return load(Dataset.class, path);
    }

    @Override
    public ModelFile readModel(Path path) throws IOException {
        return load(ModelFile.class, path);
    }

    @Override
    public void write(Dataset data, Path path, Parameters parameters) throws IOException {
        store(data, path);
    }

    @Override
    public void writeModel(ModelFile model, Path path) throws IOException {
        store(model, path);
    }

    private void store(Object content, Path path) throws IOException {
        String key = UUID.randomUUID().toString();
        stored.put(key, content);
        Files.writeString(path, key);
    }

    private <T> T load(Class<T> type, Path path) throws IOException {
        Object content = stored.get(Files.readString(path));
        if (!type.isInstance(content)) {
            throw new InvalidInputException("it holds no " + type.getSimpleName());
        }
        return type.cast(content);
    }
}
