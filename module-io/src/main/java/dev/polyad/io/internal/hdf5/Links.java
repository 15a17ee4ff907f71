package dev.polyad.io.internal.hdf5;

import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.ObjectHeader;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The members of a group, unopened. jHDF's own list opens them all, so that one which it cannot read hides the rest. */
final class Links {
    private static final int SOFT_LINK_ENTRY = 2;

    private Links() {}

    /** Each member's address by its name; {@link Metadata#UNDEFINED} for a link to a path or to another file. */
    static Map<String, Long> of(HdfBackingStorage file, ObjectHeader group) {
        Map<String, Long> members = new TreeMap<>();
        if (group.hasMessageOfType(SymbolTableMessage.class)) {
            SymbolTableMessage table = group.getMessageOfType(SymbolTableMessage.class);
            ByteBuffer names = new LocalHeap(file, table.getLocalHeapAddress()).getDataBuffer();
            for (long node :
                    BTreeV1.createGroupBTree(file, table.getBTreeAddress()).getChildAddresses()) {
                for (SymbolTableEntry entry : new GroupSymbolTableNode(file, node).getSymbolTableEntries()) {
                    members.put(
                            Utils.readUntilNull(names.position(entry.getLinkNameOffset())),
                            entry.getCacheType() == SOFT_LINK_ENTRY
                                    ? Metadata.UNDEFINED
                                    : entry.getObjectHeaderAddress());
                }
            }
        } else {
            for (LinkMessage link : messages(file, group)) {
                members.put(
                        link.getLinkName(),
                        link.getLinkType() == LinkMessage.LinkType.HARD
                                ? link.getHardLinkAddress()
                                : Metadata.UNDEFINED);
            }
        }
        return members;
    }

    /** A large group keeps its links in a heap. */
    private static List<LinkMessage> messages(HdfBackingStorage file, ObjectHeader group) {
        LinkInfoMessage info = group.getMessageOfType(LinkInfoMessage.class);
        if (info.getBTreeNameIndexAddress() == Metadata.UNDEFINED) {
            return group.getMessagesOfType(LinkMessage.class);
        }
        FractalHeap heap = new FractalHeap(file, info.getFractalHeapAddress());
        return new BTreeV2<LinkNameForIndexedGroupRecord>(file, info.getBTreeNameIndexAddress())
                .getRecords().stream()
                        .map(name -> LinkMessage.fromBuffer(heap.getId(name.getId()), file.getSuperblock()))
                        .toList();
    }
}
