dev.polyad.fluorescence.internal.GenerateSurvey
dev.polyad.fluorescence.internal.openfluor.Export
dev.polyad.fluorescence.internal.openfluor.Compare
