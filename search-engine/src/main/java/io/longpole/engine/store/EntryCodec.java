package io.longpole.engine.store;

import io.longpole.engine.merge.PackedPage;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Turns an answer into the body of a stored entry, and back. Any thread may call it. */
public interface EntryCodec {
    ByteBuffer encode(PackedPage page);

    /** Empty if the body is damaged, or in an unknown encoding. Either way it is fetched again. */
    Optional<PackedPage> decode(ByteBuffer body);

    /** About how many bytes {@link #decode} will make of a body, without doing that work. */
    int decodedBytes(ByteBuffer body);
}
