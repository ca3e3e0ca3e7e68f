package io.longpole.broker.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.engine.merge.PackedPage;
import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.upstream.PageDetails;
import io.longpole.engine.upstream.ResultDetails;
import io.longpole.input.settings.ReplyDetails.ReplyList;
import io.longpole.input.settings.ResourceApi.Field;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The block of an answer with details: its total, the plain block of its results, and the rest as JSON. */
final class DetailedBlocks {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();
    private static final String RESULTS = "results";
    private static final String EXTRA = "extra";
    private static final int HEAD_BYTES = Long.BYTES + Integer.BYTES;
    private static final List<Field> DETAILS =
            Stream.of(Field.values()).filter(Field::isDetail).toList();

    private DetailedBlocks() {}

    static ByteBuffer write(PackedPage page) {
        ObjectNode rest = JSON.createObjectNode();
        page.details()
                .lists()
                .forEach((list, items) -> rest.putArray(list.key()).addAll(items));
        if (page.results().stream().anyMatch(result -> !result.details().isEmpty())) {
            ArrayNode results = rest.putArray(RESULTS);
            page.results().forEach(result -> write(result.details(), results.addObject()));
        }
        byte[] json = rest.isEmpty() ? new byte[0] : rest.toString().getBytes(UTF_8);
        ByteBuffer plain = PackedResult.toBlock(page.results());
        return ByteBuffer.allocate(HEAD_BYTES + plain.remaining() + json.length)
                .putLong(page.details().total().orElse(-1))
                .putInt(plain.remaining())
                .put(plain)
                .put(json)
                .flip();
    }

    private static void write(ResultDetails details, ObjectNode json) {
        details.fields().forEach((field, value) -> json.set(field.key(), value));
        if (!details.extra().isEmpty()) {
            json.putObject(EXTRA).setAll(details.extra());
        }
    }

    /** Empty if the block is damaged. A name that this release does not know is passed over. */
    static Optional<PackedPage> read(ByteBuffer block) {
        try {
            long total = block.getLong();
            int end = block.getInt() + block.position();
            JsonNode rest = end == block.limit()
                    ? MissingNode.getInstance()
                    : JSON.readTree(block.array(), block.arrayOffset() + end, block.limit() - end);
            var lists = new EnumMap<ReplyList, List<JsonNode>>(ReplyList.class);
            for (ReplyList list : rest.isEmpty() ? new ReplyList[0] : ReplyList.values()) {
                if (!rest.path(list.key()).isEmpty()) {
                    lists.put(list, rest.get(list.key()).valueStream().toList());
                }
            }
            var details = new PageDetails(total < 0 ? OptionalLong.empty() : OptionalLong.of(total), lists);
            return PackedResult.fromBlock(block.limit(end))
                    .map(results -> new PackedPage(withDetails(results, rest.path(RESULTS)), details));
        } catch (IOException | BufferUnderflowException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static List<PackedResult> withDetails(List<PackedResult> results, JsonNode details) {
        return details.isEmpty()
                ? results
                : IntStream.range(0, results.size())
                        .mapToObj(i -> results.get(i).with(detailsIn(details.path(i))))
                        .toList();
    }

    private static ResultDetails detailsIn(JsonNode json) {
        var fields = new EnumMap<Field, JsonNode>(Field.class);
        DETAILS.stream()
                .filter(field -> json.has(field.key()))
                .forEach(field -> fields.put(field, json.get(field.key())));
        var extra = new LinkedHashMap<String, JsonNode>();
        json.path(EXTRA).forEachEntry(extra::put);
        return new ResultDetails(fields, extra);
    }
}
