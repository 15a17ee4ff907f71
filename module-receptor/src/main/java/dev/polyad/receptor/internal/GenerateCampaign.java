package dev.polyad.receptor.internal;

import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.spi.Command;
import dev.polyad.spi.Format;
import dev.polyad.spi.GeneratedFiles;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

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
                GeneratedFiles.TRUTH,
                Parameter.flag("bulk", "Add up the sizes, which gives a sample x species table."),
                Parameter.real("noise", 0.05, "The standard deviation of each reading, as a share of its true value.")
                        .within(1e-9, 10),
                GeneratedFiles.SEED);
    }

    @Override
    public Findings run(Invocation invocation) {
        Polyad polyad = invocation.polyad();
        Parameters parameters = invocation.parameters();
        GeneratedFiles files = new GeneratedFiles(invocation);
        Optional<Path> uncertainties = Optional.of("uncertainty")
                .filter(parameters::isGiven)
                .map(name -> files.outputs().add(parameters.path(name), Format.Ability.WRITE_DATA));
        Campaign resolved = new Campaign(parameters.integer("seed"), parameters.real("noise"));
        Campaign campaign = parameters.flag("bulk") ? resolved.bulk() : resolved;
        ReceptorFamily family = new ReceptorFamily();
        files.write(campaign.concentrations, family.toFile(campaign.truth));
        uncertainties.ifPresent(path -> polyad.write(campaign.uncertainties, path));
        return Findings.builder()
                .note("Wrote "
                        + files.outputs().list().stream().map(Path::toString).collect(Collectors.joining(", "))
                        + ": a synthetic campaign of " + campaign.truth.shape() + ", with five sources."
                        + " Nothing in it was measured.")
                .build();
    }
}
