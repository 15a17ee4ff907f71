package dev.polyad.io.internal.hdf5;

/**
 * Where the bytes of one chunk are.
 *
 * @param skippedFilters a bit for each filter that was not applied to it
 */
record Chunk(long address, long bytes, long skippedFilters) {
    private static final int MASK_BYTES = 4;

    /** Reads an entry of an index. That of an unfiltered chunk is an address alone. */
    static Chunk read(Metadata from, int bytesAfterAddress, long plainBytes) {
        long address = from.address();
        return bytesAfterAddress == 0
                ? new Chunk(address, plainBytes, 0)
                : new Chunk(address, from.number(bytesAfterAddress - MASK_BYTES), from.number(MASK_BYTES));
    }
}
