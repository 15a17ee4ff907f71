dev.polyad.parafac2.internal.Generate
