dev.polyad.grid.internal.KeysCommand
dev.polyad.grid.internal.WorkerCommand
