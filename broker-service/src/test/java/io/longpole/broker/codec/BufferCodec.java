package io.longpole.broker.codec;

import io.longpole.engine.merge.PackedPage;
import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.store.StoredEntry;
import io.longpole.engine.upstream.PageDetails;
import io.longpole.engine.upstream.Result;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** The codec over buffers that a test can cut and change. */
record BufferCodec(ResultCodec codec) {
    static List<PackedResult> packed(List<Result> results) {
        return PackedPage.of(results, PageDetails.NONE).results();
    }

    Buffer encode(List<PackedResult> results) {
        return Buffer.buffer(StoredEntry.bytesOf(codec.encode(new PackedPage(results, PageDetails.NONE))));
    }

    Optional<List<PackedResult>> decode(Buffer body) {
        return codec.decode(ByteBuffer.wrap(body.getBytes())).map(PackedPage::results);
    }
}
