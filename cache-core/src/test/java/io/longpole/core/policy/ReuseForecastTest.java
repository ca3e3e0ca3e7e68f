package io.longpole.core.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.FloatRange;
import org.junit.jupiter.api.Test;

class ReuseForecastTest {
    private final float[] hazards = new float[ReuseForecast.BANDS];
    private final short[] forecast = new short[ReuseForecast.BANDS];

    @Test
    void queryWithoutMemoryPromisesItsRateAtEveryAge() {
        for (int band = 0; band < ReuseForecast.BANDS; band++) {
            hazards[band] = ReuseForecast.lengthOf(band) * 0x1p-20f;
        }

        new ReuseForecast().compute(hazards, forecast);

        for (long age : new long[] {0, 7, 1_000, 300_000}) {
            assertThat(ReuseForecast.logDensity(forecast, age)).isCloseTo(-20, within(0.02f));
        }
    }

    @Test
    void laterReturnGivesValueToTheQuietTimeBeforeIt() {
        Arrays.fill(hazards, 1e-6f);
        hazards[ReuseForecast.bandOf(1_024)] = 100;

        new ReuseForecast().compute(hazards, forecast);

        assertThat(ReuseForecast.logDensity(forecast, 0)).isCloseTo(-10, within(0.1f));
        assertThat(ReuseForecast.logDensity(forecast, 10_000)).isLessThan(-30);
    }

    @Property(tries = 200, seed = "8")
    void quickLogarithmsAndPowersAreClose(@ForAll @FloatRange(min = -100, max = 100) float power) {
        assertThat((double) FastLog2.exp2(power)).isCloseTo(Math.pow(2, power), withinPercentage(0.6));
        assertThat(FastLog2.log2((float) Math.pow(2, power))).isCloseTo(power, within(0.009f));
    }
}
