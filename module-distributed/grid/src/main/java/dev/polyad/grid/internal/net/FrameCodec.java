package dev.polyad.grid.internal.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageCodec;
import java.net.ProtocolException;
import java.util.List;

/** Turns bytes into frames and back. A length is judged before anything is kept for it. */
final class FrameCodec extends ByteToMessageCodec<Frame> {
    /** The limit for the first frame, whose sender is not yet known to speak the protocol. */
    private static final int MAX_FIRST_BYTES = 4096;

    private int limit = MAX_FIRST_BYTES;
    private boolean broken;

    FrameCodec() {
        super(Frame.class);
    }

    @Override
    protected void encode(ChannelHandlerContext context, Frame frame, ByteBuf out) {
        out.ensureWritable(Integer.BYTES + 1 + frame.payload().length);
        out.writeInt(1 + frame.payload().length)
                .writeByte(Frame.code(frame.type()))
                .writeBytes(frame.payload());
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws ProtocolException {
        if (broken) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (in.readableBytes() < Integer.BYTES) {
            return;
        }
        long length = in.getUnsignedInt(in.readerIndex());
        if (length < 1 || length > limit) {
            broken = true;
            throw new ProtocolException("its length is " + length + " bytes, and the limit is " + limit);
        }
        if (in.readableBytes() >= Integer.BYTES + length) {
            int type = in.skipBytes(Integer.BYTES).readByte();
            byte[] payload = new byte[(int) length - 1];
            in.readBytes(payload);
            out.add(new Frame(Frame.constant(type, Frame.Type.values()), payload));
            limit = Frame.MAX_BYTES;
        }
    }
}
