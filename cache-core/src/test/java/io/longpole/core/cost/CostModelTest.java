package io.longpole.core.cost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class CostModelTest {
    private static final long HOUR = Duration.ofHours(1).toMillis();

    @Test
    void blendWeighsTheWaitAndTheFees() {
        assertThat(CostModel.TIME.missCost(200, 3, 0)).isEqualTo(200);
        assertThat(CostModel.MONEY.missCost(200, 3, 0)).isEqualTo(3);
        assertThat(CostModel.blend(0.5, 10).missCost(200, 3, 0)).isEqualTo(130);
    }

    @Test
    void pricesAreRelativeToTheirMeanAndRepeatInBothDirections() {
        var costs = CostModel.pricedTime(HourlyPrices.of(10 * HOUR, List.of(20.0, 60.0)));

        assertThat(costs.missCost(100, 0, 10 * HOUR)).isEqualTo(50);
        assertThat(costs.missCost(100, 0, 13 * HOUR)).isEqualTo(150);
        assertThat(costs.missCost(100, 0, 10 * HOUR - 1)).isEqualTo(150);
    }

    @Test
    void weightsAndPricesThatMeasureNothingAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> CostModel.blend(0, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> CostModel.blend(-1, 2));
        assertThatIllegalArgumentException().isThrownBy(() -> HourlyPrices.of(0, List.of()));
        assertThatIllegalArgumentException().isThrownBy(() -> HourlyPrices.of(0, List.of(5.0, -1.0)));
    }
}
