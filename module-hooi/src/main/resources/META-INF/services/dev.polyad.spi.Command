dev.polyad.hooi.internal.GenerateTucker
