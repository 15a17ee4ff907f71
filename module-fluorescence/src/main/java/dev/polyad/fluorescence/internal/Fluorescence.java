package dev.polyad.fluorescence.internal;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.fluorescence.internal.input.Settings;
import dev.polyad.fluorescence.internal.input.Survey;
import dev.polyad.fluorescence.internal.model.ComponentTables;
import dev.polyad.fluorescence.internal.model.Components;
import dev.polyad.fluorescence.internal.model.SampleFigures;
import dev.polyad.model.Model;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.DenseTensor;
import java.io.IOException;
import java.util.List;

/** Fluorescence spectroscopy, after Murphy, Stedmon, Graeber and Bro (2013). It knows its data by their wavelength axes. */
public final class Fluorescence implements Domain {
    @Override
    public String id() {
        return "fluorescence";
    }

    @Override
    public String description() {
        return "Corrects excitation-emission matrices, and shows their CP models as spectra and Fmax.";
    }

    @Override
    public List<Parameter> parameters() {
        return Settings.PARAMETERS;
    }

    @Override
    public Dataset read(Input input, Parameters parameters) throws IOException {
        return new Survey(this, input, parameters).read();
    }

    @Override
    public Findings check(Dataset data, Model model) {
        return Components.of(model, data.axes(), data.adjustments())
                .map(components -> new ComponentTables(components, Settings.unit(data.provenance())).findings())
                .orElseGet(Findings::none);
    }

    @Override
    public Findings diagnose(Dataset data, Model model) {
        return Components.of(model, data.axes(), data.adjustments())
                .filter(components -> components.hasSamples() && data.tensor() instanceof DenseTensor)
                .map(components -> new SampleFigures(components, data, Settings.unit(data.provenance())).findings())
                .orElseGet(Findings::none);
    }

    @Override
    public List<Table> describe(ModelFile file, Model model, List<Table> tables) {
        // Leverage among new samples says nothing about the model.
        List<Table> kept = tables.stream()
                .filter(table -> file.scoredMode().isEmpty() || !table.title().equals(SampleFigures.LEVERAGE))
                .toList();
        return Components.of(model, file.axes(), file.adjustments())
                .map(components -> new ComponentTables(components, Settings.unit(file.provenance())).around(kept))
                .orElse(tables);
    }
}
