package io.longpole.core.policy;

import static io.longpole.core.policy.TestCache.slots;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PoliciesTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "lru", "gpacs:lru", "ql-lru:gds", "two\nlines"})
    void unknownNameIsRefusedInOneLineThatListsTheChoices(String name) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Policies.checkLive(name))
                .withMessageContainingAll("unknown policy", "gpacs-e1", "ql-RULE")
                .withMessageNotContaining("\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sdc:",
                "sdc:static-fc",
                "sdc:ql-lru+gpacs",
                "sdc:static-fc+static-freq",
                "sdc:static-fc+infinite"
            })
    void malformedHybridIsRefusedWithAnExample(String name) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Policies.checkLive(name))
                .withMessageEndingWith("sdc:static-fc+ql-gdsf");
    }

    @ParameterizedTest
    @CsvSource({
        "gpacs-e1:lcu, false, false, false",
        "sdc:static-fc+gpacs-e2:gds, true, false, false",
        "static-optimal, true, true, true",
        "infinite, false, false, true"
    })
    void nameTellsWhatAPolicyNeeds(String name, boolean training, boolean hindsight, boolean bound) {
        assertThat(Policies.needsTraining(name)).isEqualTo(training);
        assertThat(Policies.needsHindsight(name)).isEqualTo(hindsight);
        assertThat(Policies.isBound(name)).isEqualTo(bound);
    }

    @Test
    void boundCannotRunLive() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Policies.checkLive("infinite"))
                .withMessageContaining("only the simulator");
    }

    @Test
    void staticPolicyWithoutTrainingIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Policies.create("static-freq", slots(1, 1)))
                .withMessage("a static policy needs a training log");
    }

    @Test
    void optionOutOfRangeIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> slots(1, 65)).withMessageContaining("1 and 64");
        assertThatIllegalArgumentException().isThrownBy(() -> slots(1, 1).withK(Double.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> slots(1, 1).withStaticShare(1.5));
    }
}
