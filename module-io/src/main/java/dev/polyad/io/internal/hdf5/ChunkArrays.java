package dev.polyad.io.internal.hdf5;

import io.jhdf.storage.HdfBackingStorage;
import java.util.function.IntPredicate;
import java.util.function.ObjLongConsumer;

/** HDF5's fixed and extensible arrays, which list chunks by number. Parts of either may never have been written. */
final class ChunkArrays {
    private final HdfBackingStorage file;
    private final long plainBytes;
    private final ObjLongConsumer<Chunk> visitor;
    private final int addressBytes;
    /** What every block but a page starts with: the prefix and the address of the header. */
    private final int start;

    private int entryBytes;
    private long pageEntries;

    ChunkArrays(HdfBackingStorage file, long plainBytes, ObjLongConsumer<Chunk> visitor) {
        this.file = file;
        this.plainBytes = plainBytes;
        this.visitor = visitor;
        addressBytes = file.getSizeOfOffsets();
        start = Metadata.PREFIX_BYTES + addressBytes;
    }

    void readFixed(long address) {
        Metadata header = Metadata.read(file, address, "FAHD", start + 2L + file.getSizeOfLengths());
        entryBytes = header.octet();
        pageEntries = 1L << header.octet();
        long count = header.number(file.getSizeOfLengths());
        long block = header.address();
        if (block == Metadata.UNDEFINED) {
            return;
        }
        if (count <= pageEntries) {
            entries(block(block, "FADB", count * entryBytes), 0, count);
        } else {
            int bitmap = bitmapBytes(count);
            pages(
                    block + start + bitmap + Metadata.CHECKSUM_BYTES,
                    block(block, "FADB", bitmap).bitmap(bitmap),
                    0,
                    count);
        }
    }

    /** The first entries are in the index block. Then come levels of data blocks, whose number and size double in turn. */
    void readExtensible(long address) {
        int statistics = 6 * file.getSizeOfLengths();
        Metadata header = Metadata.read(file, address, "EAHD", start + 6L + statistics);
        entryBytes = header.octet();
        int numberBits = header.octet();
        int own = header.octet();
        int smallest = header.octet();
        int pointers = header.octet();
        pageEntries = 1L << header.octet();
        long indexAddress = header.skip(statistics).address();
        if (indexAddress == Metadata.UNDEFINED) {
            return;
        }
        int levels = 1 + numberBits - Integer.numberOfTrailingZeros(smallest);
        int directLevels = 2 * Integer.numberOfTrailingZeros(pointers);
        int offsetBytes = (numberBits + Byte.SIZE - 1) / Byte.SIZE;
        Metadata index = block(
                indexAddress,
                "EAIB",
                (long) own * entryBytes + (2L * (pointers - 1) + levels - directLevels) * addressBytes);
        entries(index, 0, own);
        long first = own;
        for (int level = 0; level < levels; level++) {
            long blocks = 1L << (level / 2);
            long size = (long) smallest << ((level + 1) / 2);
            if (level < directLevels) {
                dataBlocks(index, page -> true, offsetBytes, first, blocks, size);
            } else {
                secondaryBlock(index.address(), offsetBytes, first, blocks, size);
            }
            first += blocks * size;
        }
    }

    private void secondaryBlock(long address, int offsetBytes, long first, long blocks, long size) {
        if (address != Metadata.UNDEFINED) {
            long bitmap = size > pageEntries ? blocks * bitmapBytes(size) : 0;
            Metadata block = block(address, "EASB", offsetBytes + bitmap + blocks * addressBytes)
                    .skip(offsetBytes);
            dataBlocks(block, block.bitmap((int) bitmap), offsetBytes, first, blocks, size);
        }
    }

    private void dataBlocks(
            Metadata addresses, IntPredicate written, int offsetBytes, long first, long blocks, long size) {
        for (long i = 0; i < blocks; i++) {
            long address = addresses.address();
            int firstPage = (int) (i * (size / pageEntries));
            if (address != Metadata.UNDEFINED && size <= pageEntries) {
                entries(
                        block(address, "EADB", offsetBytes + size * entryBytes).skip(offsetBytes),
                        first + i * size,
                        size);
            } else if (address != Metadata.UNDEFINED) {
                pages(
                        address + start + offsetBytes + Metadata.CHECKSUM_BYTES,
                        page -> written.test(firstPage + page),
                        first + i * size,
                        size);
            }
        }
    }

    private Metadata block(long address, String signature, long contentBytes) {
        return Metadata.read(file, address, signature, start + contentBytes).skip(addressBytes);
    }

    private int bitmapBytes(long entries) {
        return Math.toIntExact((entries - 1) / pageEntries / Byte.SIZE + 1);
    }

    private void pages(long address, IntPredicate written, long first, long count) {
        for (int page = 0; page * pageEntries < count; page++) {
            long length = Math.min(pageEntries, count - page * pageEntries);
            if (written.test(page)) {
                long at = address + page * (pageEntries * entryBytes + Metadata.CHECKSUM_BYTES);
                entries(Metadata.read(file, at, "", length * entryBytes), first + page * pageEntries, length);
            }
        }
    }

    private void entries(Metadata block, long first, long count) {
        for (long number = first; number < first + count; number++) {
            Chunk chunk = Chunk.read(block, entryBytes - addressBytes, plainBytes);
            if (chunk.address() != Metadata.UNDEFINED) {
                visitor.accept(chunk, number);
            }
        }
    }
}
