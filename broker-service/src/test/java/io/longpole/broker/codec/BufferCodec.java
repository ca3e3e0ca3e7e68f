package io.longpole.broker.codec;

import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.store.StoredEntry;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** The codec over buffers that a test can cut and change. */
record BufferCodec(ResultCodec codec) {
    Buffer encode(List<PackedResult> results) {
        return Buffer.buffer(StoredEntry.bytesOf(codec.encode(results)));
    }

    Optional<List<PackedResult>> decode(Buffer body) {
        return codec.decode(ByteBuffer.wrap(body.getBytes()));
    }
}
