package io.longpole.broker.front.searxng;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.engine.merge.Text;
import io.netty.buffer.Unpooled;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.buffer.impl.BufferImpl;
import java.util.Arrays;
import java.util.List;

/**
 * Puts JSON together from pieces. Most of a reply is punctuation that never changes and texts that are escaped already,
 * and copying those takes a third of the time that a generator does.
 */
final class JsonBytes {
    private static final int MAX_DIGITS = 20;

    private byte[] bytes;
    private int size;

    JsonBytes(int expectedBytes) {
        this.bytes = new byte[expectedBytes];
    }

    /** The bytes must be JSON as they are. */
    JsonBytes raw(byte[] json) {
        makeRoom(json.length);
        System.arraycopy(json, 0, bytes, size, json.length);
        size += json.length;
        return this;
    }

    JsonBytes raw(char punctuation) {
        makeRoom(1);
        bytes[size++] = (byte) punctuation;
        return this;
    }

    /** Separates the items of the open array, and does nothing before its first. */
    JsonBytes item() {
        return bytes[size - 1] == '[' ? this : raw(',');
    }

    JsonBytes string(Text text) {
        raw('"').makeRoom(text.size());
        text.copyTo(bytes, size);
        size += text.size();
        return raw('"');
    }

    JsonBytes string(String string) {
        return tryAscii(string) ? this : string(Text.of(string));
    }

    JsonBytes value(JsonNode value) {
        return value.isTextual()
                ? string(value.textValue())
                : raw(value.toString().getBytes(UTF_8));
    }

    /** Starts a member that follows another. */
    JsonBytes member(String name) {
        return raw(',').string(name).raw(':');
    }

    JsonBytes strings(List<String> strings) {
        raw('[');
        for (int i = 0; i < strings.size(); i++) {
            item().string(strings.get(i));
        }
        return raw(']');
    }

    JsonBytes number(long number) {
        makeRoom(MAX_DIGITS);
        size = NumberOutput.outputLong(number, bytes, size);
        return this;
    }

    /** It must be finite. */
    JsonBytes number(double number) {
        String digits = NumberOutput.toString(number, true);
        for (int i = 0; i < digits.length(); i++) {
            raw(digits.charAt(i));
        }
        return this;
    }

    /** Shares the array, so nothing may be added afterwards. */
    Buffer toBuffer() {
        return BufferImpl.buffer(Unpooled.wrappedBuffer(bytes, 0, size));
    }

    byte[] toArray() {
        return Arrays.copyOf(bytes, size);
    }

    /** Adds the string if it is ASCII that needs no escape. */
    private boolean tryAscii(String string) {
        makeRoom(string.length() + 2);
        int end = size;
        bytes[end++] = '"';
        for (int i = 0; i < string.length(); i++) {
            char c = string.charAt(i);
            if (c < ' ' || c > '~' || c == '"' || c == '\\') {
                return false;
            }
            bytes[end++] = (byte) c;
        }
        bytes[end++] = '"';
        size = end;
        return true;
    }

    private void makeRoom(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
        }
    }
}
