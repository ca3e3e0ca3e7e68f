package io.longpole.input.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.Fuzzer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.junit.jupiter.api.Test;

/** The two small languages of a resource's settings: templates and conditions. */
@AddLifecycleHook(Fuzzer.Seeded.class)
class SettingsSyntaxPropertyTest {
    @Property
    void aTemplateKeepsItsTextAndNeverExpandsAValue(
            @ForAll("texts") String before, @ForAll("texts") String value, @ForAll("texts") String after) {
        var template = new Template(doubled(before) + "{query}" + doubled(after));

        assertThat(template.placeholders()).containsExactly("query");
        assertThat(template.fill((name, sofar) -> value)).isEqualTo(before + value + after);
    }

    @Test
    void aDamagedConditionIsRefusedOrMeansTheSameWhenWrittenBack() {
        new Fuzzer().fuzz("/a/0/b~1c = not found and no /d and status = 4xx", text -> {
            ResponseCondition condition;
            try {
                condition = ResponseCondition.parse(text);
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageContaining("expected");
                return false;
            }
            assertThat(ResponseCondition.parse(condition.text())).isEqualTo(condition);
            return true;
        });
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.strings().withChars("{}a $\\\né").ofMaxLength(8);
    }

    private static String doubled(String text) {
        return text.replace("{", "{{").replace("}", "}}");
    }
}
