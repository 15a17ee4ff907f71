dev.polyad.audio.internal.Separate
dev.polyad.audio.internal.GenerateMixture
