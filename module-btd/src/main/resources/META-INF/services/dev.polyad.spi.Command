dev.polyad.btd.internal.Generate
