package dev.polyad.engine;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;

/**
 * New samples, scored on a model.
 *
 * @param data as they were scored, with the model's other axes
 * @param mode that of the samples
 * @param relativeError over all their observed cells, without weights; 0 if those are all zero
 */
public record Projection(Model model, Dataset data, int mode, double relativeError, Findings findings) {}
