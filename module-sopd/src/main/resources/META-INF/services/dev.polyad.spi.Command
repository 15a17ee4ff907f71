dev.polyad.sopd.internal.Generate
