dev.polyad.complex.internal.GenerateArray
