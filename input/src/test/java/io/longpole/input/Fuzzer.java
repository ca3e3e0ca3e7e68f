package io.longpole.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** Damages good input at random. The same {@code fuzz.seed} and {@code fuzz.rounds} give the same inputs. */
public final class Fuzzer {
    public static final int ROUNDS = Integer.getInteger("fuzz.rounds", 2_000);
    public static final long SEED = Long.getLong("fuzz.seed", 5);

    /** What means something to one of the parsers, with bars between. */
    private static final List<String> PIECES =
            List.of(("{|}|{{|[|]|<|>|\"|'|\\|/|&|%|#|?|:|,| |\n|\0|é|😀|~|=|-|@|*|.|+||0|9|60"
                            + "|99999999999999999999|9223372036854775807|2147483648|1e999999999999|NaN|null|\\ud800|\\u|&#0;|&#xD800;"
                            + "|&#99999999;|&nbsp;|<![CDATA[|]]>|<!--|<?|</|/>|<!DOCTYPE a [|../|//|{query}| or /| and |no ")
                    .split("\\|", -1));

    private final Random random = new Random(SEED);

    /** Gives jqwik's properties the same seed and number of tries. */
    public static final class Seeded implements AroundPropertyHook {
        @Override
        public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property)
                throws Throwable {
            context.attributes().setTries(ROUNDS);
            context.attributes().setSeed(Long.toString(SEED));
            return property.execute();
        }

        @Override
        public PropagationMode propagateTo() {
            return PropagationMode.ALL_DESCENDANTS;
        }
    }

    /** The parser says whether it took the text. A run in which it took all or none has tested little, and fails. */
    public void fuzz(String good, Predicate<String> parser) {
        run(() -> damaged(good), parser, text -> text);
    }

    public void fuzzBytes(byte[] good, Predicate<byte[]> parser) {
        run(() -> damaged(good), parser, HexFormat.of()::formatHex);
    }

    public String damaged(String good) {
        return new String(edited(good, this::piece).getBytes(UTF_8), UTF_8);
    }

    private byte[] damaged(byte[] good) {
        return edited(new String(good, ISO_8859_1), () -> switch (random.nextInt(4)) {
                    case 0 -> piece();
                    case 1 -> "\u00ff".repeat(random.nextInt(7));
                    default -> Character.toString(random.nextInt(256));
                })
                .getBytes(ISO_8859_1);
    }

    private String piece() {
        return PIECES.get(random.nextInt(PIECES.size()));
    }

    private String edited(String good, Supplier<String> pieces) {
        var text = new StringBuilder(good);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(text.length() + 1);
            int end = Math.min(text.length(), at + random.nextInt(30));
            switch (random.nextInt(12)) {
                case 0 -> text.delete(at, end);
                case 1 -> text.insert(random.nextInt(text.length() + 1), text.substring(at, end));
                case 2 -> text.setLength(at);
                default -> text.replace(at, at + random.nextInt(3), pieces.get());
            }
        }
        return text.toString();
    }

    private static <T> void run(Supplier<T> inputs, Predicate<T> parser, Function<T, String> shown) {
        int taken = 0;
        for (int round = 0; round < ROUNDS; round++) {
            T input = inputs.get();
            try {
                taken += parser.test(input) ? 1 : 0;
            } catch (RuntimeException | AssertionError | StackOverflowError e) {
                throw new AssertionError("seed " + SEED + ", round " + round + ", on: " + shown.apply(input), e);
            }
        }
        assertThat(taken).as("inputs taken").isStrictlyBetween(0, ROUNDS);
    }
}
