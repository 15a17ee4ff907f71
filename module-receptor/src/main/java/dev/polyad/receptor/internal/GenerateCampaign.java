package dev.polyad.receptor.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.spi.Command;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the synthetic campaign. */
public final class GenerateCampaign implements Command {
    @Override
    public String id() {
        return "generate campaign";
    }

    @Override
    public String description() {
        return "Write a synthetic air-quality campaign: 24 species x 8 sizes x 357 samples from five sources, one of"
                + " them seasonal.";
    }

    @Override
    public List<String> operands() {
        return List.of("OUT");
    }

    @Override
    public List<String> examples() {
        return List.of("polyad generate campaign con.npz --uncertainty unc.npz --truth truth.npz");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("uncertainty", Parameter.Type.PATH, "Also write the uncertainties."),
                Parameter.of("truth", Parameter.Type.PATH, "Also save the true model, for polyad compare."),
                Parameter.real("noise", 0.05, "The standard deviation of each reading, as a share of its true value.")
                        .within(1e-9, 10),
                Parameter.integer("seed", 0, "The seed."));
    }

    @Override
    public Findings run(Invocation invocation) {
        Polyad polyad = invocation.polyad();
        Parameters parameters = invocation.parameters();
        Map<String, Path> outputs = new LinkedHashMap<>();
        outputs.put("out", Path.of(invocation.operands().get(0)));
        Stream.of("uncertainty", "truth")
                .filter(parameters::isGiven)
                .forEach(name -> outputs.put(name, parameters.path(name)));
        Set<Path> distinct = new HashSet<>();
        outputs.forEach((name, path) -> {
            polyad.checkWritable(path, name.equals("truth") ? Format.Ability.WRITE_MODEL : Format.Ability.WRITE_DATA);
            if (!distinct.add(path.toAbsolutePath().normalize())) {
                throw new InvalidInputException(path + " is named for two outputs");
            }
        });
        Campaign campaign = new Campaign(parameters.integer("seed"), parameters.real("noise"));
        outputs.forEach((name, path) -> {
            if (name.equals("truth")) {
                polyad.save(
                        ModelFile.of(polyad.family("receptor").toArrays(campaign.truth))
                                .withFamily("receptor")
                                .withAxes(campaign.concentrations.axes()),
                        path);
            } else {
                polyad.write(name.equals("out") ? campaign.concentrations : campaign.uncertainties, path);
            }
        });
        return Findings.builder()
                .note("Wrote " + outputs.values().stream().map(Path::toString).collect(Collectors.joining(", "))
                        + ": a synthetic campaign of " + campaign.truth.shape() + ", with five sources."
                        + " Nothing in it was measured.")
                .build();
    }
}
